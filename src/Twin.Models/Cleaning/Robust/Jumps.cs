namespace Twin.Models;

/// <summary>The residual's changes from one reading to the next, which tell switching from anything gradual or habitual.</summary>
internal sealed class Jumps(Worksheet sheet, Expectation expected)
{
    /// <summary>In standard deviations.</summary>
    public const double Sharp = 4;

    /// <summary>Switching inside a half-hour leaves one reading part of the way between the two levels.</summary>
    public bool IsPartWay(int i)
    {
        double into = Change(i - 1, i), noise = expected.Noise.Jump(i);
        if (!(Math.Abs(into) > 3 * noise))
        {
            return false;
        }

        double onward = Change(i, i + 1), whole = Math.Abs(into + onward);
        return onward / into is > 0.15 and < 7 && Math.Abs(onward) > 3 * noise && whole > 0.2 * expected.Level(i)
            && Math.Abs(Change(i - 2, i - 1)) < whole / 4 && Math.Abs(Change(i + 1, i + 2)) < whole / 4;
    }

    /// <summary>The sign of a jump into this reading that is both very sharp and large; otherwise 0.</summary>
    public int Leap(int i)
    {
        double change = Change(i > 0 && double.IsNaN(sheet.Load[i - 1]) ? i - 2 : i - 1, i);
        return Math.Abs(change) > 2 * Sharp * expected.Noise.Jump(i) && Math.Abs(change) > 0.2 * expected.Level(i) ? Math.Sign(change) : 0;
    }

    /// <summary>The jump into a reading the way of <paramref name="shift"/>, in standard deviations; it may take two half-hours.</summary>
    public double Sharpness(int at, double shift)
    {
        double Z(int from, int to) => from < 0 || to >= sheet.Length ? double.NaN
            : Math.Sign(shift) * Change(from, to)
                / ((expected.Noise.Jump(at) * Math.Sqrt(to - from)) + sheet.GenerationError[from] + sheet.GenerationError[to]);
        return double.MaxNumber(double.MaxNumber(0, Z(at - 1, at)), double.MaxNumber(Z(at - 2, at), Z(at - 1, at + 1)));
    }

    /// <summary>Whether noise or a hole could hide a jump of this size. If not, a blunt edge is a ramp, as weather makes.</summary>
    public bool CouldHide(int at, double shift) => double.IsNaN(sheet.Load[at - 1])
        || Math.Abs(shift) < 2.5 * Sharp * (expected.Noise.Jump(at) + sheet.GenerationError[at]);

    /// <summary>The smaller of a shift's two jumps over the larger, in MW or as ratios, whichever agree better.</summary>
    public double Agreement(int from, int to)
    {
        static double Ratio(double a, double b) => Math.Min(a / b, b / a);
        int before = double.IsNaN(sheet.Load[from - 1]) ? Math.Max(0, from - 2) : from - 1, last = double.IsNaN(sheet.Load[to - 1]) ? to - 2 : to - 1;
        double opening = Change(before, from), closing = -Change(last, to);
        return double.MaxNumber(Ratio(opening, closing), Ratio(opening / sheet.Load[before], closing / sheet.Load[to]));
    }

    /// <summary>Whether jumps of about this size and sharpness come every few days, as they do where a large works starts and stops.</summary>
    public bool AreCommon(int around, double size, double sharpness)
    {
        const int Reach = 4 * HalfHour.PerWeek, MostPerWeek = 2, FewestToTell = 8;
        int from = Math.Max(1, around - Reach), to = Math.Min(sheet.Length, around + Reach), count = 0;
        double leastSize = 0.4 * Math.Abs(size), leastZ = Math.Max(Sharp, 0.35 * sharpness);
        for (int i = from; i < to; i++)
        {
            double change = Math.Abs(Change(i - 1, i));
            count += change > leastSize && change > leastZ * expected.Noise.Jump(i) ? 1 : 0;
        }

        return count > Math.Max(FewestToTell, MostPerWeek * (to - from) / HalfHour.PerWeek);
    }

    private double Change(int from, int to) =>
        from < 0 || to >= sheet.Length ? double.NaN : sheet.Load[to] - expected.Shape[to] - sheet.Load[from] + expected.Shape[from];
}

namespace Twin.Models;

/// <summary>Finds excursions of up to two hours that stand far from the readings on both sides.</summary>
internal static class Spikes
{
    public const int Longest = 4;

    // In standard deviations of a half-hour's change. Less will do for a value that the time of day never sees.
    private const double Clear = 6, ClearIfUnheardOf = 3, Gross = 10;

    /// <summary>As a share of the load's level.</summary>
    private const double Smallest = 0.15;

    public static void Flag(Worksheet sheet, Expectation expected, Neighbourhood neighbours)
    {
        int[] known = new int[sheet.Length];
        int count = 0;
        for (int i = 0; i < sheet.Length; i++)
        {
            known[count] = i;
            count += double.IsNaN(sheet.Load[i]) ? 0 : 1;
        }

        double Residual(int k) => sheet.Load[known[k]] - expected.Shape[known[k]];
        double Noise(int earlier, int later) => sheet.GenerationError[known[earlier]] + sheet.GenerationError[known[later]]
            + (expected.Noise.Jump(known[later]) * Math.Sqrt(Math.Min(known[later] - known[later - 1], 16)));

        bool IsSpike(int before, int first, int end)
        {
            bool opens = before >= 0, closes = end < count;
            double left = Residual(opens ? before : end), right = Residual(closes ? end : before);
            double leftNoise = opens ? Noise(before, first) : Noise(end - 1, end), rightNoise = closes ? Noise(end - 1, end) : leftNoise;
            for (int k = first; k < end; k++)
            {
                int i = known[k];
                double sign = Math.Sign(Residual(k) - left), rise = sign * (Residual(k) - left), fall = sign * (Residual(k) - right);
                double height = Math.Min(rise, fall), beyond = sign * expected.BeyondUsual(i, sheet.Load[i]), level = expected.Level(i);
                double needed = !(opens && closes) ? Gross : beyond > Math.Max(2 * Smallest * level, 0.75 * expected.Noise.Spread(i)) ? ClearIfUnheardOf : Clear;
                bool gross = height > level && beyond > level && Math.Min(rise / leftNoise, fall / rightNoise) > Clear;
                if (!(height > (opens && closes ? 1 : 3) * Smallest * level && height > Math.Abs(left - right) && sign * Residual(k) > height / 3
                    && (gross || Math.Min(rise / leftNoise, fall / rightNoise) > needed)))
                {
                    return false;
                }
            }

            return true;
        }

        for (int first = 0, before = -1; first < count && count > 2 * Longest; before = first++)
        {
            if (before >= 0 && Math.Abs(Residual(first) - Residual(before)) < Smallest * expected.Level(known[first]))
            {
                continue;
            }

            for (int end = Math.Min(count, first + Longest); end > first; end--)
            {
                (int from, int to) = (known[first], known[end - 1] + 1);
                if (!IsSpike(before, first, end))
                {
                    continue;
                }

                double height = Residual(first) - Residual(before >= 0 ? before : end);
                if (!Habits.RecursDaily(sheet, from, height) && neighbours.Judge(from, to, height, expected.Level(from)) is var seen and not NeighbourMove.Alike)
                {
                    sheet.Discard(from, to, seen == NeighbourMove.Opposite ? Fault.Transfer : Fault.Spike);
                    first = end;
                }

                break;
            }
        }
    }
}

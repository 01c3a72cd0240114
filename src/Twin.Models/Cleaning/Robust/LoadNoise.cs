namespace Twin.Models;

/// <summary>
/// How a load strays from its shape, by season and time of day. The residual is a slow part (weather, lasting days) plus a
/// fast part (cloud and habits, lasting hours), so that a solar feeder is known to be wild at noon and steady at night.
/// </summary>
internal sealed class LoadNoise
{
    private const int Slots = DayGrid.Slots;

    /// <summary>The slow part's share of the change from one day to the next, at the steadiest times of day.</summary>
    private const float SlowShare = 0.6f;

    private readonly int[] cells;
    private readonly float[] jump, spread, slowVariance, fastVariance, fastCarry;

    public LoadNoise(Worksheet sheet, DayGrid grid, int[] usable, double[] shape, SlotWindow window)
    {
        cells = grid.Cells;
        float[] jumps = grid.NewTable(), dayChanges = grid.NewTable();
        double Residual(int i) => i < 0 ? double.NaN : sheet.Load[i] - shape[i];
        for (int i = 1; i < sheet.Length; i++)
        {
            jumps[cells[i]] = (float)Math.Abs(Residual(i) - Residual(double.IsNaN(sheet.Load[i - 1]) ? i - 2 : i - 1));
            dayChanges[cells[i]] = (float)Math.Abs(Residual(i) - Residual(i - Slots));
        }

        float floor = (float)Math.Max(1e-9, Math.Max(0.002 * sheet.Size, Math.Min(0.5 * sheet.Resolution, 0.1 * sheet.Size)));
        float[][] tables = RollingProfile.Tables(grid.Days, usable, SlotWindow.MostDays, 14, 5, (days, profiles) =>
        {
            // Each quantile is divided by its value for a standard normal.
            window.Sort(jumps, days);
            window.Quantile(0.8, profiles[..Slots]);
            Steady(profiles[..Slots], 1.28f, floor, days.Length, keepPeaks: true);
            window.Sort(dayChanges, days);
            window.Quantile(0.7, profiles.Slice(Slots, Slots));
            Steady(profiles.Slice(Slots, Slots), 1.04f, floor, days.Length, keepPeaks: false);
            if (days.Length < 3)
            {
                // There is no day to compare with, and no shape: the residual is the load's own daily swing.
                profiles.Slice(Slots, Slots).Fill(5 * profiles[0]);
            }

            Split(profiles);
        });
        (jump, spread, slowVariance, fastVariance, fastCarry) = (tables[0], tables[1], tables[2], tables[3], tables[4]);
    }

    /// <summary>The standard deviation of the residual's change from the half-hour before.</summary>
    public double Jump(int i) => jump[cells[i]];

    /// <summary>The standard deviation of the residual's change from the day before.</summary>
    public double Spread(int i) => spread[cells[i]];

    /// <summary>The variance that this half-hour adds to the slow part.</summary>
    public double SlowVariance(int i) => slowVariance[cells[i]];

    /// <summary>The variance that this half-hour adds to the fast part.</summary>
    public double FastVariance(int i) => fastVariance[cells[i]];

    /// <summary>The share of the fast part that is carried into this half-hour.</summary>
    public double FastCarry(int i) => fastCarry[cells[i]];

    /// <summary>Lets adjacent half-hours steady each other's estimates, and the whole day too where days are few.</summary>
    /// <param name="keepPeaks">Whether one half-hour may stay noisier than those beside it, as a time switch makes it.</param>
    private static void Steady(Span<float> profile, float divisor, float floor, int days, bool keepPeaks)
    {
        Span<float> own = stackalloc float[Slots];
        profile.CopyTo(own);
        own.Sort();
        float least = days < 10 ? own[Slots * 2 / 3] : 0;
        if (days < 6)
        {
            // Among so few days, a fault would set its own half-hour's noise.
            profile.Fill(Math.Max(floor, own[Slots * 5 / 6] / divisor));
            return;
        }

        profile.CopyTo(own);
        for (int slot = 0; slot < Slots; slot++)
        {
            float near = own[(slot + Slots - 1) % Slots] + own[(slot + 1) % Slots], far = own[(slot + Slots - 2) % Slots] + own[(slot + 2) % Slots];
            float smooth = ((3 * own[slot]) + (2 * near) + far) / 9;
            profile[slot] = Math.Max(floor, Math.Max(least, keepPeaks ? Math.Max(own[slot], smooth) : smooth) / divisor);
        }
    }

    /// <summary>Finds the two parts that give the measured changes over a half-hour and over a day.</summary>
    private static void Split(Span<float> profiles)
    {
        Span<float> jump = profiles[..Slots], spread = profiles.Slice(Slots, Slots), ordered = stackalloc float[Slots];
        spread.CopyTo(ordered);
        ordered.Sort();
        float slowDaily = SlowShare * ordered[Slots / 6] * ordered[Slots / 6];
        float FastPart(float dayChange) => Math.Max((dayChange * dayChange) - slowDaily, 0.2f * dayChange * dayChange) / 2;
        for (int slot = 0; slot < Slots; slot++)
        {
            float change = jump[slot] * jump[slot], slow = Math.Min(slowDaily / Slots, change / 2);
            float before = FastPart(spread[(slot + Slots - 1) % Slots]), now = FastPart(spread[slot]);
            float carry = Math.Clamp((now + before - (change - slow)) / (2 * before), 0, now > 2 * slowDaily ? 1.2f : 0.98f);
            profiles[(2 * Slots) + slot] = slow;
            profiles[(3 * Slots) + slot] = Math.Max(change - slow - ((1 - carry) * (1 - carry) * before), 0.4f * change);
            profiles[(4 * Slots) + slot] = carry;
        }
    }
}

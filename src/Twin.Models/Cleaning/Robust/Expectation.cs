namespace Twin.Models;

/// <summary>What a node's load should be at each reading, by season, kind of day and local time, and how it strays from that.</summary>
internal sealed class Expectation
{
    private const int Slots = DayGrid.Slots;
    private const int FewestDaysForShape = 3, WeekendWindow = 10;

    private readonly int[] cells;
    private readonly float[] low, high, level;

    private Expectation(Worksheet sheet, DayGrid grid, float[] table, int[] usable)
    {
        (cells, DaysLearnt) = (grid.Cells, usable.Length);
        var window = new SlotWindow();
        float[][] tables = RollingProfile.Tables(grid.Days, usable, SlotWindow.MostDays, 7, 4, (days, profiles) =>
        {
            Span<float> shape = profiles[..Slots];
            window.Sort(table, days);
            window.MidMean(shape);
            window.Quantile(0.08, profiles.Slice(Slots, Slots));
            window.Quantile(0.92, profiles.Slice(2 * Slots, Slots));
            float size = 0, mean = 0;
            foreach (float value in shape)
            {
                (size, mean) = (size + (Math.Abs(value) / Slots), mean + (value / Slots));
            }

            profiles[(3 * Slots)..].Fill(size);
            if (days.Length < FewestDaysForShape)
            {
                // So few days would be their own shape, faults included.
                shape.Fill(mean);
            }
        });
        (low, high, level) = (tables[1], tables[2], tables[3]);
        AddKindsOfDay(grid, table, usable, tables[0], window);
        Shape = new double[sheet.Length];
        for (int i = 0; i < Shape.Length; i++)
        {
            Shape[i] = tables[0][cells[i]];
        }

        Noise = new LoadNoise(sheet, grid, usable, Shape, window);
    }

    public double[] Shape { get; }

    public LoadNoise Noise { get; }

    public int DaysLearnt { get; }

    /// <summary>Null where no load is known.</summary>
    public static Expectation? Learn(Worksheet sheet, DayGrid grid)
    {
        float[] table = grid.NewTable();
        var usable = new List<int>();
        for (int i = 0; i < sheet.Length; i++)
        {
            if (!double.IsNaN(sheet.Load[i]))
            {
                table[grid.Cells[i]] = (float)sheet.Load[i];
                if (usable.Count == 0 || usable[^1] < grid.Cells[i] / Slots)
                {
                    usable.Add(grid.Cells[i] / Slots);
                }
            }
        }

        return usable.Count == 0 ? null : new Expectation(sheet, grid, table, [.. usable]);
    }

    /// <summary>The mean size of the load in the weeks around a reading.</summary>
    public double Level(int i) => level[cells[i]];

    /// <summary>How far a load lies above (positive) or below (negative) all but the rarest at this time of day; 0 among them.</summary>
    public double BeyondUsual(int i, double load) => load > high[cells[i]] ? load - high[cells[i]] : Math.Min(0, load - low[cells[i]]);

    /// <summary>Adds each kind of day's own habits, as far as they stand out from the scatter among its days.</summary>
    private static void AddKindsOfDay(DayGrid grid, float[] table, int[] usable, float[] shape, SlotWindow window)
    {
        for (int cell = 0; cell < table.Length; cell++)
        {
            table[cell] -= shape[cell];
        }

        float[] lower = new float[Slots], upper = new float[Slots];
        foreach (KindOfDay kind in Enum.GetValues<KindOfDay>())
        {
            int[] alike = Array.FindAll(usable, day => grid.Kinds[day] == kind);
            if (alike.Length < FewestDaysForShape)
            {
                continue;
            }

            int length = kind == KindOfDay.Working ? SlotWindow.MostDays : WeekendWindow;
            float[] habit = RollingProfile.Tables(grid.Days, alike, length, length / 2, 1, (days, profile) =>
            {
                window.Sort(table, days);
                window.MidMean(profile);
                window.Quantile(0.25, lower);
                window.Quantile(0.75, upper);
                float Scatter(int slot) => upper[slot % Slots] - lower[slot % Slots];
                for (int slot = 0; slot < Slots; slot++)
                {
                    float scatter = (Scatter(slot + Slots - 1) + Scatter(slot) + Scatter(slot + 1)) / 3, signal = profile[slot] * profile[slot];
                    profile[slot] *= signal > 0 ? signal / (signal + (scatter * scatter / days.Length)) : 0;
                }
            })[0];
            for (int day = 0; day < grid.Days; day++)
            {
                for (int cell = day * Slots; grid.Kinds[day] == kind && cell < (day + 1) * Slots; cell++)
                {
                    shape[cell] += habit[cell];
                }
            }
        }
    }
}

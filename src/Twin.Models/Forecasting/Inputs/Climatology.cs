namespace Twin.Models;

/// <summary>A quantity's mean by month and UTC half-hour of the day. Immutable.</summary>
internal sealed class Climatology
{
    private const int Months = 12;

    /// <summary>A departure from the mean fades to a third in a day.</summary>
    private const double Persistence = 0.977;

    private readonly float[] means;

    private Climatology(float[] means) => this.means = means;

    public double this[HalfHour time]
    {
        get
        {
            double month = (Seasons.ShareOfYear(time) * Months) + Months - 0.5;
            int before = (int)month;
            return double.Lerp(means[Cell(before, time.OfUtcDay)], means[Cell(before + 1, time.OfUtcDay)], month - before);
        }
    }

    /// <summary>A month without values takes the nearest that has some. The series must have a value.</summary>
    public static Climatology Of(Series series)
    {
        double[] sums = new double[Months * HalfHour.PerDay], counts = new double[sums.Length];
        for (HalfHour time = series.Start; time < series.Range.End; time++)
        {
            if (!double.IsNaN(series[time]))
            {
                int cell = Cell((int)(Seasons.ShareOfYear(time) * Months), time.OfUtcDay);
                sums[cell] += series[time];
                counts[cell]++;
            }
        }

        double overall = sums.Sum() / counts.Sum();
        return new Climatology([.. Enumerable.Range(0, sums.Length).Select(cell => (float)Nearest(cell / HalfHour.PerDay, cell % HalfHour.PerDay))]);

        double Nearest(int month, int slot)
        {
            for (int distance = 0; distance <= Months / 2; distance++)
            {
                int before = Cell(month + Months - distance, slot), after = Cell(month + distance, slot);
                if (counts[before] + counts[after] > 0)
                {
                    return (sums[before] + sums[after]) / (counts[before] + counts[after]);
                }
            }

            return overall;
        }
    }

    public static Climatology Read(BinaryReader reader) => new(reader.ReadArray<float>());

    /// <summary>The series over the range, with the mean in its gaps.</summary>
    /// <param name="persists">Whether the last departure from the mean fades into a gap, and does not end at once.</param>
    public double[] Fill(Series series, HalfHourRange range, bool persists)
    {
        double[] values = series.Slice(range).Values.ToArray();
        double departure = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]))
            {
                HalfHour time = range.Start + i;
                departure = Persistence * (persists && i > 0 && !double.IsNaN(series[time - 1]) ? series[time - 1] - this[time - 1] : departure);
                values[i] = this[time] + departure;
            }
        }

        return values;
    }

    public void Write(BinaryWriter writer) => writer.WriteArray<float>(means);

    private static int Cell(int month, int slot) => (month % Months * HalfHour.PerDay) + slot;
}

namespace Twin.Domain;

/// <summary>One site's weather from one source run.</summary>
/// <param name="Issued">The first half-hour at whose start the run was known. Null for observed weather, which is always known.</param>
/// <param name="Member">Null for a single run; otherwise the ensemble member.</param>
/// <param name="Samples">The values at the times they were given for, with NaN between them.</param>
internal sealed record WeatherRun(string Site, HalfHour? Issued, int? Member, WeatherFrame Samples);

/// <summary>One row of weather as it is sent: a value, or NaN, for each <see cref="WeatherVariable"/>.</summary>
internal readonly record struct WeatherRow(string Site, HalfHour Time, HalfHour? Issued, int? Member, double[] Values)
{
    /// <summary>A run that spans more than this is a mistyped date.</summary>
    public const int LongestRunDays = 400;

    /// <summary>A run issued within a half-hour is first known at the start of the next.</summary>
    public static HalfHour KnownFrom(DateTimeOffset issued) => HalfHour.Containing(issued.AddTicks(-1)) + 1;

    /// <summary>Groups rows into runs. Of two values for one time, the later in the list stands.</summary>
    /// <exception cref="InputException">A forecast's times are too far from its issue.</exception>
    public static List<WeatherRun> ToRuns(IEnumerable<WeatherRow> rows) =>
        [.. rows.GroupBy(row => (row.Site, row.Issued, row.Member)).Select(run => new WeatherRun(run.Key.Site, run.Key.Issued, run.Key.Member, ToFrame([.. run])))];

    private static WeatherFrame ToFrame(WeatherRow[] rows)
    {
        var range = new HalfHourRange(rows.Min(row => row.Time), rows.Max(row => row.Time) + 1);
        if (rows[0].Issued is { } issued && range.Cover(HalfHourRange.Of(issued, 1)).Length > LongestRunDays * HalfHour.PerDay)
        {
            throw new InputException($"the weather issued at {issued} for site '{rows[0].Site}' runs from {range}, over {LongestRunDays} days from its issue");
        }

        return new WeatherFrame(variable =>
        {
            double[]? values = null;
            foreach (WeatherRow row in rows.Where(row => !double.IsNaN(row.Values[(int)variable])))
            {
                (values ??= Series.Missing(range.Length))[row.Time - range.Start] = row.Values[(int)variable];
            }

            return values is null ? Series.Empty : new Series(range.Start, values);
        });
    }
}

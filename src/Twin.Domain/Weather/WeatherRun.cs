namespace Twin.Domain;

/// <summary>One site's weather from one source run.</summary>
/// <param name="Issued">The first half-hour at whose start the run was known. Null for observed weather, which is always known.</param>
/// <param name="Member">Null for a single run; otherwise the ensemble member.</param>
/// <param name="Samples">The values at the times they were given for, with NaN between them.</param>
internal sealed record WeatherRun(string Site, HalfHour? Issued, int? Member, WeatherFrame Samples);

/// <summary>One row of weather as it is sent: a value, or NaN, for each <see cref="WeatherVariable"/>.</summary>
internal readonly record struct WeatherRow(string Site, HalfHour Time, HalfHour? Issued, int? Member, double[] Values)
{
    public const int MostMembers = 1000;

    /// <summary>A time further than this from its issue is a mistyped date.</summary>
    private const int LongestLeadDays = 400;

    /// <param name="issued">A run issued within a half-hour is first known at the start of the next.</param>
    /// <exception cref="InputException">The site's name, the member or a value is out of range.</exception>
    public static WeatherRow Checked(string site, HalfHour time, DateTimeOffset? issued, double? member, double?[] values)
    {
        HalfHour? knownFrom = issued is { } at ? HalfHour.FirstFrom(at) : null;
        if (knownFrom is { } known && Math.Abs(time - known) > LongestLeadDays * HalfHour.PerDay)
        {
            throw new InputException($"time {time} is more than {LongestLeadDays} days from its issue");
        }

        if (member is { } number && !(double.IsInteger(number) && number is >= 0 and <= MostMembers))
        {
            throw new InputException($"member is {number}, not a whole number from 0 to {MostMembers}");
        }

        return new WeatherRow(
            Node.CheckId("site", site),
            time,
            knownFrom,
            (int?)member,
            [.. WeatherVariables.All.Select(variable => values[(int)variable] is { } value ? variable.Check(value) : double.NaN)]);
    }

    /// <summary>Groups rows into runs. Of two values for one time, the later in the list stands.</summary>
    public static List<WeatherRun> ToRuns(IEnumerable<WeatherRow> rows) =>
        [.. rows.GroupBy(row => (row.Site, row.Issued, row.Member)).Select(run => new WeatherRun(run.Key.Site, run.Key.Issued, run.Key.Member, ToFrame([.. run])))];

    private static WeatherFrame ToFrame(WeatherRow[] rows)
    {
        var range = new HalfHourRange(rows.Min(row => row.Time), rows.Max(row => row.Time) + 1);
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

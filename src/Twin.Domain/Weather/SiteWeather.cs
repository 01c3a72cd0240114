namespace Twin.Domain;

/// <summary>All the weather of one site, by half-hour, with when each part became known. Immutable.</summary>
internal sealed class SiteWeather
{
    private readonly Run[] runs;

    public SiteWeather(IEnumerable<WeatherRun> runs)
        : this([.. runs.Select(Resample)])
    {
    }

    private SiteWeather(Run[] runs) =>
        this.runs = [.. runs.OrderBy(run => run.Issued?.Index ?? int.MaxValue).ThenBy(run => run.Member ?? int.MaxValue)];

    public static SiteWeather None { get; } = new(Array.Empty<Run>());

    /// <summary>This weather with the runs added, each replacing any with its issue and member.</summary>
    public SiteWeather With(IReadOnlyCollection<WeatherRun> added)
    {
        var replaced = added.Select(run => (run.Issued, run.Member)).ToHashSet();
        return new SiteWeather([.. runs.Where(run => !replaced.Contains((run.Issued, run.Member))), .. added.Select(Resample)]);
    }

    /// <summary>
    /// The best weather for the range that was known at the start of <paramref name="now"/>: observed weather, then the
    /// newest run. A run that has only members gives their mean.
    /// </summary>
    public WeatherFrame KnownAt(HalfHour now, HalfHourRange range) => WeatherFrame.Layered(
        range,
        [.. runs.Where(run => !(run.Issued > now) && !run.Frame.Range.Intersect(range).IsEmpty).GroupBy(run => run.Issued).SelectMany(issue => Central([.. issue], range))]);

    /// <summary>The issue of the newest run known at the start of <paramref name="now"/>.</summary>
    public HalfHour? LatestIssue(HalfHour now) => runs.LastOrDefault(run => run.Issued <= now)?.Issued;

    private static Run Resample(WeatherRun run) => new(run.Issued, run.Member, WeatherResampling.ToHalfHours(run.Samples));

    private static IEnumerable<WeatherFrame> Central(Run[] issue, HalfHourRange range)
    {
        WeatherFrame[] members = [.. issue.Where(run => run.Member is not null).Select(run => run.Frame)];
        Run? single = issue[^1].Member is null ? issue[^1] : null;
        if (members.Length > 0 && single is null)
        {
            HalfHourRange covered = members.Aggregate(default(HalfHourRange), (all, member) => all.Cover(member.Range)).Intersect(range);
            yield return new WeatherFrame(variable => members.All(member => member[variable].Length == 0)
                ? Series.Empty
                : Series.From(covered, time => Mean(members, variable, time)));
        }

        if (single is not null)
        {
            yield return single.Frame;
        }
    }

    private static double Mean(WeatherFrame[] members, WeatherVariable variable, HalfHour time)
    {
        double[] values = [.. members.Select(member => member[variable][time]).Where(value => !double.IsNaN(value))];
        return values.Length == 0 ? double.NaN
            : variable != WeatherVariable.WindDirection ? values.Average()
            : (double.RadiansToDegrees(Math.Atan2(values.Sum(v => double.SinPi(v / 180)), values.Sum(v => double.CosPi(v / 180)))) + 360) % 360;
    }

    private sealed record Run(HalfHour? Issued, int? Member, WeatherFrame Frame);
}

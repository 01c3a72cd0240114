namespace Twin.Domain;

/// <summary>One member's weather.</summary>
internal sealed record EnsembleMember(int Number, WeatherFrame Weather);

/// <summary>All the weather of one site, by half-hour, with when each part became known. Immutable.</summary>
internal sealed class SiteWeather
{
    /// <summary>An ensemble's mean gives way to a single run that is up to a day older, so that the two sources stay apart.</summary>
    private const int SingleRunPreference = HalfHour.PerDay;

    private const int EnsembleShelfLifeDays = 2;

    // Each stands over those before it.
    private readonly Source[] sources;
    private volatile Layers[] byMember = [];

    public SiteWeather(IEnumerable<WeatherRun> runs)
        : this([], runs)
    {
    }

    private SiteWeather(Source[] before, IEnumerable<WeatherRun> added)
    {
        Dictionary<(HalfHour?, bool), Source> all = before.ToDictionary(source => (source.Issued, source.IsEnsemble));
        foreach (IGrouping<(HalfHour? Issued, bool IsEnsemble), WeatherRun> runs in added.GroupBy(run => (run.Issued, run.Member is not null)))
        {
            IEnumerable<EnsembleMember> fresh = runs.Reverse().Select(run => new EnsembleMember(run.Member ?? 0, WeatherResampling.ToHalfHours(run.Samples)));
            all[runs.Key] = new Source(
                runs.Key.Issued, runs.Key.IsEnsemble, [.. fresh.Concat(all.GetValueOrDefault(runs.Key)?.Members ?? []).DistinctBy(member => member.Number).OrderBy(member => member.Number)]);
        }

        sources = [.. all.Values.OrderBy(source => ((source.Issued?.Index ?? int.MaxValue) - (source.IsEnsemble ? SingleRunPreference : 0), !source.IsEnsemble))];
    }

    public static SiteWeather None { get; } = new([]);

    /// <summary>Without any forecast.</summary>
    public WeatherFrame Observed => sources.LastOrDefault(source => source.Issued is null)?.Central ?? WeatherFrame.Empty;

    /// <summary>This weather with the runs added, each replacing any with its issue and member.</summary>
    public SiteWeather With(IReadOnlyCollection<WeatherRun> added) => new(sources, added);

    /// <summary>
    /// The best weather for the range that was known at the start of <paramref name="now"/>: observed weather, then the
    /// newest single run, then an ensemble's mean.
    /// </summary>
    public WeatherFrame KnownAt(HalfHour now, HalfHourRange range) =>
        WeatherFrame.Layered(range, [.. sources.Where(source => !(source.Issued > now) && !source.Range.Intersect(range).IsEmpty).Select(source => source.Central)]);

    /// <summary>All of the past that was known at the start of <paramref name="now"/>.</summary>
    public WeatherFrame AllKnownAt(HalfHour now) =>
        KnownAt(now, sources.Aggregate(default(HalfHourRange), (all, source) => all.Cover(source.Range)).Intersect(new HalfHourRange(HalfHour.Supported.Start, now)));

    /// <summary>The members of the newest ensemble that reaches past <paramref name="now"/>; none where it is over two days old.</summary>
    public IReadOnlyList<EnsembleMember> MembersAt(HalfHour now) => sources
        .LastOrDefault(source => source.IsEnsemble && source.Issued <= now && source.Issued >= now.PlusDays(-EnsembleShelfLifeDays) && source.Range.End > now)?.Members ?? [];

    /// <summary>For each of <see cref="MembersAt"/>, the known weather with that member's from <paramref name="now"/> on. The site's nodes all ask alike, so the last answers are kept.</summary>
    public WeatherFrame[] ByMember(HalfHour now, HalfHourRange range)
    {
        Layers[] known = byMember;
        if (Array.Find(known, layers => (layers.Now, layers.Range) == (now, range)) is { } found)
        {
            return found.Frames;
        }

        WeatherFrame single = KnownAt(now, range);
        WeatherFrame[] frames = [.. MembersAt(now).Select(member => WeatherFrame.Layered(range, [single, member.Weather.Within(HalfHourRange.Of(now, NodeForecast.Horizon))]))];
        byMember = [new Layers(now, range, frames), .. known.Take(3)];
        return frames;
    }

    /// <summary>
    /// The forecasts from before the time that <see cref="KnownAt"/> no longer needs: a single run whose every value has been
    /// observed, and an ensemble whose times single runs also cover. The newest stays, to show that the site has forecasts.
    /// </summary>
    public IEnumerable<(HalfHour Issued, bool IsEnsemble)> Superseded(HalfHour before)
    {
        Source[] old = [.. sources.Where(source => source.Issued < before && source.Issued != sources.Max(other => other.Issued))];
        HalfHourRange range = old.Aggregate(default(HalfHourRange), (all, source) => all.Cover(source.Range));
        WeatherFrame observed = Observed, single = WeatherFrame.Layered(range, [.. sources.Where(source => !source.IsEnsemble && !source.Range.Intersect(range).IsEmpty).Select(source => source.Central)]);
        static bool Covers(WeatherFrame cover, WeatherFrame run) => WeatherVariables.All.All(variable => run[variable].Range.Times.All(time => double.IsNaN(run[variable][time]) || !double.IsNaN(cover[variable][time])));
        return old.Where(source => Covers(source.IsEnsemble ? single : observed, source.Members[0].Weather)).Select(source => (source.Issued!.Value, source.IsEnsemble));
    }

    /// <summary>The issue of the newest run known at the start of <paramref name="now"/>.</summary>
    public HalfHour? LatestIssue(HalfHour now) => sources.Where(source => source.Issued <= now).Max(source => source.Issued);

    private sealed record Layers(HalfHour Now, HalfHourRange Range, WeatherFrame[] Frames);

    /// <summary>A single run, as one member, or an ensemble.</summary>
    private sealed record Source(HalfHour? Issued, bool IsEnsemble, EnsembleMember[] Members)
    {
        public HalfHourRange Range { get; } = Members.Aggregate(default(HalfHourRange), (all, member) => all.Cover(member.Weather.Range));

        public WeatherFrame Central => field ??= Members is [var only] ? only.Weather : new WeatherFrame(variable =>
            Members.All(member => member.Weather[variable].Length == 0) ? Series.Empty : Series.From(Range, time => Mean(variable, time)));

        private double Mean(WeatherVariable variable, HalfHour time)
        {
            double[] values = [.. Members.Select(member => member.Weather[variable][time]).Where(value => !double.IsNaN(value))];
            return values.Length == 0 ? double.NaN
                : variable != WeatherVariable.WindDirection ? values.Average()
                : (double.RadiansToDegrees(Math.Atan2(values.Sum(v => double.SinPi(v / 180)), values.Sum(v => double.CosPi(v / 180)))) + 360) % 360;
        }
    }
}

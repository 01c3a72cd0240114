namespace Twin.Models;

/// <summary>Day-ahead baselines for the units of a case.</summary>
internal sealed class CaseBaselines
{
    private readonly Case source;
    private readonly BaselineRule rule;
    private readonly Dictionary<string, Series> ownUse;
    private readonly Dictionary<string, IReadOnlySet<DateOnly>> eventDays;
    private readonly Dictionary<string, SiteWeather> weather;

    public CaseBaselines(Case source, BaselineRule rule)
    {
        (this.source, this.rule) = (source, rule);
        Series Meter(FlexUnit unit) => source.Flex.Meters.GetValueOrDefault(unit.Id, Series.Empty);
        ILookup<string?, Series> behind = source.Flex.Units.ToLookup(unit => unit.Behind, Meter);
        ownUse = source.Flex.Units.ToDictionary(unit => unit.Id, unit => FlexData.OwnUse(Meter(unit), behind[unit.Id]));
        eventDays = source.Flex.Events.GroupBy(one => one.Portfolio, one => one.Terms).ToDictionary(events => events.Key, events => EventDays.Of(events, source.Calendar));
        weather = source.Weather.GroupBy(run => run.Site).ToDictionary(runs => runs.Key, runs => new SiteWeather(runs));
    }

    /// <summary>One for each unit, in the case's order.</summary>
    public UnitBaseline[] On(DateOnly day)
    {
        IReadOnlyList<FlexUnit> units = source.Flex.Units;
        Dictionary<(string, bool), Baseliner> baseliners = units.DistinctBy(unit => (unit.Portfolio, unit.IsControl)).ToDictionary(unit => (unit.Portfolio, unit.IsControl), unit => new Baseliner(
            rule,
            source.Calendar,
            day,
            days: 1,
            source.Network.WeatherSiteOf(unit.Portfolio) is { } site ? weather.GetValueOrDefault(site, SiteWeather.None) : SiteWeather.None,
            !unit.IsControl && eventDays.TryGetValue(unit.Portfolio, out IReadOnlySet<DateOnly>? days) ? days : new HashSet<DateOnly>()));
        var baselines = new UnitBaseline[units.Count];
        Parallel.For(0, units.Count, i => baselines[i] = baseliners[(units[i].Portfolio, units[i].IsControl)].For(ownUse[units[i].Id]));
        return baselines;
    }
}

namespace Twin.Models;

/// <summary>
/// A study of within-day flexibility need. Making one checks the request and names the parts to fit; the caller has them fitted,
/// wherever it likes, and hands the fits to <see cref="Run"/>.
/// </summary>
internal sealed class NeedStudy
{
    public const string Observed = "Observed";

    private readonly NeedRequest request;
    private readonly NeedRegion[] regions;
    private readonly LocalCalendar calendar;
    private readonly int[] observedYears = [], weatherYears = [];

    /// <summary>By scenario and then by region.</summary>
    private readonly NeedScenario[][] scenarios;
    private readonly Dictionary<NeedPart, DeviceDemand> devices = [];

    /// <param name="regions">The node's, and the far end of the link if there is one.</param>
    /// <exception cref="InputException">There is too little history or weather, or a pathway or year is unknown.</exception>
    public NeedStudy(NeedRequest request, NeedRegion[] regions, NeedInputs inputs, LocalCalendar calendar)
    {
        (this.request, this.regions, this.calendar) = (request, regions, calendar);
        if (request.Observed)
        {
            scenarios = [[.. regions.Select(region => NeedScenario.Unchanged(region, NeedCalendar.YearOf(request.To ?? calendar.ToLocal(region.ResidualMw.Range.End.PlusDays(-1)).Date), Observed))]];
            return;
        }

        (string Pathway, int Year)[] chosen = NeedScenario.Chosen(request, inputs.Futures);
        (observedYears, weatherYears) = StudyYears.Of(regions);
        FutureSize[] national = [.. inputs.Futures.Where(size => !size.IsLocal)];
        scenarios =
        [
            .. chosen.Select(one => regions.Select((region, i) => NeedScenario.Of(region, i == 0 ? inputs.Futures : national, one.Pathway, one.Year, TrendYear, i == 0 ? request.Share : null)).ToArray()),
            [.. regions.Select(region => NeedScenario.Unchanged(region, TrendYear))],
        ];
        foreach (NeedPart part in scenarios.SelectMany(all => all).SelectMany(one => one.Sizes).Where(size => size is { Key: >= NeedPart.HeatPumps, Value: > 0 }).Select(size => size.Key).Distinct())
        {
            devices[part] = DeviceDemand.Of(part, part == NeedPart.Evs ? inputs.Evs : inputs.Heat, Temperature(regions.First(region => region.Demand is not null)), calendar);
        }
    }

    /// <summary>The year whose calendar and levels every rescaled year has.</summary>
    public int TrendYear => observedYears[^1];

    public PartHistory[] ToFit => request.Observed ? [] : [.. regions.SelectMany(region => region.Parts).Select(part => part.History)];

    /// <param name="fits">One for each of <see cref="ToFit"/>.</param>
    /// <param name="progress">Told the share of the scenarios that is done.</param>
    /// <returns>The result, and the days of its headline scenario.</returns>
    /// <exception cref="InputException">No day is complete.</exception>
    public (NeedResult Result, NeedTally Days) Run(PartFit[] fits, PortfolioReach? portfolios, ParallelOptions parallel, Action<double> progress)
    {
        HalfHourRange known = regions[0].ResidualMw.KnownRange();
        (DateOnly first, DateOnly last) = (calendar.ToLocal(known.Start).Date, calendar.ToLocal(known.End - 1).Date);
        NeedDay[] days = request.Observed ? NeedCalendar.Days(calendar, request.From ?? first, request.To ?? last, request.CutOff) : NeedCalendar.DaysOfYear(calendar, TrendYear, request.CutOff);
        (int Observed, int Weather)?[] runs = request.Observed ? [null] : [.. observedYears.SelectMany(observed => weatherYears.Select(weather => ((int, int)?)(observed, weather)))];
        RegionFlows[] flows = [.. regions.Select((region, i) => new RegionFlows(region, [.. fits.Skip(i * regions[0].Parts.Length)], LoadsPerGwh(region)))];
        List<ScenarioResult> results = [];
        NeedTally? headline = null;
        foreach (NeedScenario[] scenario in scenarios)
        {
            // Earlier years serve the year-on-year comparison, and need only their totals.
            bool inDetail = scenario[0].Year == scenarios[0][0].Year || scenario[0].Pathway == NeedScenario.Today;
            NeedPart[] parts = [.. scenario[0].Sizes.Where(size => inDetail && (size.Key < NeedPart.HeatPumps || size.Value > 0)).Select(size => size.Key).Order()];
            string[] views = [MetricSummary.Total, .. parts.Select(part => part.Name()), .. parts.Where(part => part == NeedPart.Evs).Select(_ => MetricSummary.WithoutEvs), .. regions.Skip(1).Select(_ => MetricSummary.WithLink)];
            var tally = new NeedTally(days, runs, views, request, portfolios);
            Parallel.For(0, runs.Length, parallel, run => tally.Add(run, Views(flows, scenario, parts, runs[run])));
            CheckDays(tally, first, last);
            results.Add(new NeedSummariser(tally, parallel).Summarise(
                scenario[0], inDetail, (request.BatteryMw is null ? null : $"A battery of {request.BatteryMw:#,0.###} MW and {request.BatteryMwh:#,0.###} MWh", portfolios is null ? null : "The portfolios below the node")));
            headline ??= tally;
            progress(results.Count / (double)scenarios.Length);
        }

        string basis = request.Observed ? $"The days from {days[0].Date:O} to {days[^1].Date:O}, as observed."
            : $"Observed years {StudyYears.Listed(observedYears)} by weather years {StudyYears.Listed(weatherYears)}: {runs.Length:N0} rescaled years, at the levels of {TrendYear}. A year ends in September.";
        return (new NeedResult(regions[0].Name, basis, request.CutOff, Notes(), [.. fits.Take(regions[0].Parts.Length).Select(fit => fit.Score)], [.. results]), headline!);
    }

    private static Series Temperature(NeedRegion region) => region.Demand!.History.Weather.Mean[WeatherVariable.Temperature];

    /// <summary>Of series over one range.</summary>
    private static Series Sum(IEnumerable<Series> parts)
    {
        Series[] all = [.. parts];
        var sum = new double[all[0].Length];
        foreach (Series part in all)
        {
            for (int i = 0; i < sum.Length; i++)
            {
                sum[i] += part.Values[i];
            }
        }

        return new Series(all[0].Start, sum);
    }

    private Dictionary<NeedPart, Dictionary<int, Series>> LoadsPerGwh(NeedRegion region) =>
        devices.Where(_ => region.Demand is not null).ToDictionary(device => device.Key, device => device.Value.PerGwh(TrendYear, weatherYears, Temperature(region)));

    /// <summary>One year's residual demand, each of the parts, the residual without cars if they are among them, and the residual at the link's far end if there is one.</summary>
    private Series[] Views(RegionFlows[] flows, NeedScenario[] scenario, NeedPart[] parts, (int Observed, int Weather)? run)
    {
        Dictionary<NeedPart, Series> own = flows[0].Of(scenario[0], run);
        return
        [
            request.Observed ? regions[0].ResidualMw : Sum(own.Values),
            .. parts.Select(part => own[part]),
            .. parts.Where(part => part == NeedPart.Evs).Select(evs => Sum(own.Where(part => part.Key != evs).Select(part => part.Value))),
            .. regions.Skip(1).Select(other => request.Observed ? other.ResidualMw : Sum(flows[1].Of(scenario[1], run).Values)),
        ];
    }

    private string[] Notes() =>
    [
        .. regions.SelectMany(region => region.Notes), .. devices.Values.Select(device => device.Basis), .. scenarios.SelectMany(all => all).SelectMany(one => one.Notes).Distinct(),
        .. request.Observed || LightGbm.IsAvailable ? [] : (string[])["LightGBM cannot be loaded here, so each part is an additive model with fixed quantiles about it."],
    ];

    private void CheckDays(NeedTally tally, DateOnly first, DateOnly last)
    {
        if (tally.Needs[0].All(day => day is null))
        {
            throw new InputException($"none of the {tally.Rows:N0} days has all of its half-hours; the readings of {regions[0].Name} run from {first:O} to {last:O}");
        }

        if (regions is [_, var other] && tally.LinkUse.All(double.IsNaN))
        {
            throw new InputException($"{other.Name} has no complete day in common with {regions[0].Name}; its readings run from {other.ResidualMw.KnownRange()}");
        }
    }
}

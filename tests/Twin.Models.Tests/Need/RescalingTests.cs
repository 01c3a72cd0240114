namespace Twin.Models.Tests;

/// <summary>Simulated: a leap year of readings, and before it a year of weather that is 4 degrees colder and 2 m/s windier.</summary>
public sealed class RescalingTests
{
    private static readonly HalfHourRange Observed = NeedCalendar.Padded(2024), Known = new(HalfHour.Parse("2022-09-01"), Observed.End.PlusDays(3));
    private static readonly WeatherFrame Weather = new(variable => variable switch
    {
        WeatherVariable.Temperature => Series.From(Known, time => (Observed.Contains(time) ? 10 : 6) + (5 * Math.Sin(time.Index / 61.0)) + (3 * Math.Sin(time.Index / 173.0))),
        WeatherVariable.WindSpeed => Series.From(Known, time => (Observed.Contains(time) ? 6 : 8) + (4 * Math.Sin(time.Index / 47.0))),
        _ => Series.Empty,
    });

    private static readonly FutureSize[] National =
    [
        .. new[] { (2024, 1.0), (2035, 1.5) }.SelectMany(year => new[] { (NeedPart.Demand, 1000), (NeedPart.Wind, 400), (NeedPart.Evs, 2000) }
            .Select(part => new FutureSize("Fast Track", year.Item1, part.Item1, part.Item2 * year.Item2))),
    ];

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, true)]
    [InlineData(1, false)]
    public void A_year_rescaled_to_its_own_weather_and_trend_is_the_observations_and_other_weather_moves_it(int part, bool boosted)
    {
        PartHistory history = Region().Parts[part].History;

        PartFit fit = PartFit.Unpack(PartFit.Of(PartHistory.Unpack(history.Pack()), 2024, LocalCalendar.England, _ => { }, boosted && LightGbm.IsAvailable).Pack());

        (Series own, Series other) = (fit.Rescale(2024, 2024), fit.Rescale(2024, 2023));
        Assert.All(Observed.Times, time => Assert.Equal(history.Values[time], own[time], 1e-6));
        Assert.InRange(Sample.Known(other.Values).Average() - Sample.Known(own.Values).Average(), part == 0 ? 3.4 : 0.12, part == 0 ? 4.6 : 0.22);
        Assert.InRange(fit.Score.WorstGap, 0, 0.1);
    }

    [Theory]
    [InlineData(900, 600, 1000)]
    [InlineData(100, 75, 100)]
    public void The_nation_takes_a_tables_sizes_and_a_node_its_share_of_the_growth(double peak, double wind, double evGwh)
    {
        NeedRegion region = Region();
        region = region with { Parts = [region.Parts[0] with { Size = peak }, region.Parts[1]] };

        IReadOnlyDictionary<NeedPart, double> sizes = NeedScenario.Of(region, National, "Fast Track", 2035, 2024, null).Sizes;

        Assert.Equal([1.5 * peak, wind, evGwh], [sizes[NeedPart.Demand], sizes[NeedPart.Wind], sizes[NeedPart.Evs]]);
    }

    [Theory]
    [InlineData("slow", 2035, "the tables have Fast Track")]
    [InlineData("fast-track", 2040, "has no year 2040; it has 2024, 2035")]
    public void An_unknown_pathway_or_year_is_refused_with_those_that_are_known(string pathway, int year, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => NeedScenario.Chosen(new NeedRequest("n") { Pathways = [pathway], Years = [year] }, National)).Message);

    [Fact]
    public void Too_little_history_and_missing_weather_are_named()
    {
        NeedRegion region = Region();
        string Refusal(PartHistory history) => Assert.Throws<InputException>(() => StudyYears.Of([region with { Parts = [region.Parts[0] with { History = history }] }])).Message;
        PartHistory demand = region.Parts[0].History;

        Assert.Matches("too little history.*demand at Town has 100 days", Refusal(demand with { Values = demand.Values.Within(HalfHourRange.Of(Observed.Start, 4810)) }));
        Assert.Matches("missing weather: solar at Town needs irradiance_wm2.*have temperature_c", Refusal(demand with { Part = NeedPart.Solar }));
    }

    [Fact]
    public void A_trial_teaches_its_shape_and_its_response_to_cold_and_is_scaled_to_a_years_energy()
    {
        Series celsius = Weather[WeatherVariable.Temperature];
        Series kw = Series.From(HalfHourRange.Of(Observed.Start, 60 * 48), time => (LocalCalendar.England.ToLocal(time).OfDay is >= 30 and < 40 ? 2 : 1) + (0.1 * (20 - celsius[time])));

        Dictionary<int, Series> years = DeviceDemand.Of(NeedPart.HeatPumps, [new DeviceData("trial.csv", [], kw, Series.Empty)], celsius, LocalCalendar.England).PerGwh(2024, [2023, 2024], celsius);

        double Mean(int year, int? localHalfHour = null) => Observed.Times.Where(time => localHalfHour is null || LocalCalendar.England.ToLocal(time).OfDay == localHalfHour).Average(time => years[year][time]);
        Assert.Equal(1000, (Mean(2023) + Mean(2024)) / 2 * 8766, 1e-6);
        Assert.Equal(2.61 / 2.21, Mean(2023) / Mean(2024), 0.04);
        Assert.Equal(3 / 2.0, Mean(2024, 35) / Mean(2024, 10), 0.06);
    }

    [Fact]
    public void Generators_are_grouped_by_technology_with_curtailment_added_back_and_sites_weighed_by_capacity()
    {
        Node Generator(string id, string fuel, double mw, string site) => new(id, NodeKind.Generator, "gsp", id) { Fuel = fuel, CapacityMw = mw, Metered = true, WeatherSite = site };
        var network = new Network([new Node("gsp", NodeKind.Gsp, null, "GSP"), Generator("a", "wind", 30, "windy"), Generator("b", "wind", 10, "calm"), Generator("c", "gas", 9, "calm")]);
        Series Flat(double value) => Series.Constant(HalfHourRange.Of(Observed.Start, 2), value);
        var builder = new RegionBuilder(network, network["gsp"], Flat(100));
        Array.ForEach([("a", 12, 3), ("b", 5, 0), ("c", 7, 0)], ((string Id, int Mw, int Lost) one) => builder.Add(network[one.Id], MeterHistory.Empty with { Mw = Flat(one.Mw) }, Flat(one.Lost)));

        NeedRegion region = builder.Build(site => new WeatherFrame(_ => Flat(site == "windy" ? 8 : 4)));

        PartHistory wind = region.Parts[1].History;
        Assert.Equal([NeedPart.Demand, NeedPart.EmbeddedWind], region.Parts.Select(part => part.Part));
        Assert.Equal([124, 104, 0.5, 7], new[] { region.Parts[0].Mw, region.ResidualMw, wind.Values, wind.Weather.Mean[WeatherVariable.WindSpeed] }.Select(series => series[Observed.Start]));
    }

    private static NeedRegion Region()
    {
        var random = new Random(2);
        var weather = new PartWeather(Weather, []);
        Series demand = Series.From(Observed, time => time.Index % 997 == 0 ? double.NaN : 100 - Weather[WeatherVariable.Temperature][time] - (9 * double.CosPi(time.OfUtcDay / 24.0)) + (4 * random.NextDouble()));
        Series wind = Series.From(Observed, time => Math.Clamp(((Weather[WeatherVariable.WindSpeed][time] - 3.5) / 10) + (0.2 * random.NextDouble()), 0, 1));
        return new NeedRegion("Town", [NeedRegion.DemandPart(demand, weather, null), new RegionPart(new PartHistory(NeedPart.Wind, wind, weather, null), wind.Map(share => 50 * share), 50)], demand, []);
    }
}

using Twin.Formats;
using Twin.Tests;
using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

public class HiddenSolarTests
{
    private static readonly Series Irradiance = Weather[WeatherVariable.Irradiance];
    private static readonly Series Panels = new(All.Start, new SolarSky(All, Irradiance, Oxford, LocalCalendar.England).PanelShares);

    [Theory]
    [InlineData(true, false)]
    [InlineData(true, true)]
    [InlineData(false, false)]
    public void Panels_are_sized_from_the_net_flow(bool placed, bool patchy)
    {
        Series known = Series.From(All, time => patchy && time.UtcDay % 3 == 0 ? double.NaN : Irradiance[time]);
        HiddenSolarEstimate estimate = HiddenSolar.Estimate(Net(3), known, placed ? Oxford : null, LocalCalendar.England);
        Assert.Equal(3, estimate.CapacityMw, 0.4);
        Assert.Equal((All, All.Length, 0.0), (estimate.OutputMw.Range, estimate.OutputMw.CountKnown(), estimate.OutputMw[Today]));
        Assert.Equal((patchy, !placed), (estimate.Basis.Contains("typical sky"), estimate.Basis.Contains("time zone")));
    }

    [Fact]
    public void Lighting_and_warmth_are_not_taken_for_panels()
    {
        Series demand = Demand(), warmth = new(All.Start, Smoothing.Trailing(Irradiance.Values.ToArray(), 4));
        HiddenSolarEstimate estimate = Estimate(Series.From(All, time => demand[time] - (0.5 * Math.Min(1, Irradiance[time] / 150)) - (0.003 * warmth[time])), Irradiance);
        Assert.False(estimate.Found);
        Assert.Equal(0, Sample.MeanAbsolute(estimate.OutputMw.Values));
    }

    [Fact]
    public void Without_irradiance_a_midday_dip_shows_part_of_the_capacity()
    {
        Assert.InRange(Estimate(Net(12), Series.Empty).CapacityMw, 1, 12);
        Assert.False(Estimate(Net(0), Series.Empty).Found);
    }

    [Fact]
    public void Too_little_data_finds_nothing()
    {
        Series[] demands = [Series.Empty, Net(3).Within(Days(0, 5)), Series.Constant(All, double.NaN), Series.Constant(All, 0), Series.Constant(All, 2)];
        Assert.All(demands, demand => Assert.True(Estimate(demand, Irradiance) is { Found: false, CapacityMw: 0, StandardErrorMw: >= 0 }));
    }

    [Fact]
    public void A_real_farm_that_is_withheld_is_recovered()
    {
        Case data = CaseReader.Read(TestEnvironment.Shared("cases/stentaway"));
        Series net = data.Readings["stentaway"].Mw, farm = data.Readings["solar-farm"].Mw;
        HiddenSolarEstimate withheld = Estimate(data, "stentaway", net);
        Assert.InRange(withheld.CapacityMw, 4, 6);
        Assert.InRange(MeanMiss(withheld.OutputMw, time => farm[time]), 0, 0.3);
        Assert.InRange(Estimate(data, "stentaway", Series.From(net.Range, time => net[time] + farm[time])).CapacityMw, 0, withheld.CapacityMw / 4);
    }

    [Fact]
    public void The_unlisted_solar_at_Staplegrove_is_found_and_covers_its_export()
    {
        Case data = CaseReader.Read(TestEnvironment.Shared("cases/southwest"));
        Series net = data.Readings["staplegrove-905"].Mw, solar = Estimate(data, "staplegrove-905", net).OutputMw;
        Assert.True(net.Range.Times.Count(time => net[time] + solar[time] < 0) < net.Range.Times.Count(time => net[time] < 0) / 5);
    }

    private static Series Net(double capacityMw)
    {
        Series demand = Demand();
        return Series.From(All, time => demand[time] - (capacityMw * Panels[time]));
    }

    private static HiddenSolarEstimate Estimate(Series demand, Series irradiance) => HiddenSolar.Estimate(demand, irradiance, Oxford, LocalCalendar.England);

    private static HiddenSolarEstimate Estimate(Case data, string id, Series demand)
    {
        var weather = new SiteWeather(data.Weather.Where(run => run.Site == data.Network.WeatherSiteOf(id)));
        return HiddenSolar.Estimate(demand, weather.KnownAt(demand.Range.End, demand.Range)[WeatherVariable.Irradiance], data.Network.LocationOf(id), data.Calendar);
    }
}

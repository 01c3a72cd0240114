using Twin.Formats;
using Twin.Tests;
using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

public class BacktestTests
{
    private static readonly Network Tree = new([Primary(), Feeder("a", "primary"), Feeder("b", "primary"), Generator("wind", true, "a"), Generator("solar", false, "primary")]);
    private static readonly HalfHour LastIssue = Today.PlusDays(2);

    [Fact]
    public void A_backtest_cannot_see_the_future() =>
        Assert.Equal(Bytes(MakeCase()), Bytes(MakeCase(loadsFrom: LastIssue, generationFrom: LastIssue.PlusDays(-2), weatherFrom: LastIssue + 1)));

    [Fact]
    public void A_backtest_sees_everything_up_to_the_limit()
    {
        byte[] unchanged = Bytes(MakeCase());
        Assert.NotEqual(unchanged, Bytes(MakeCase(loadsFrom: LastIssue - 1)));
        Assert.NotEqual(unchanged, Bytes(MakeCase(generationFrom: LastIssue.PlusDays(-2) - 1)));
        Assert.NotEqual(unchanged, Bytes(MakeCase(weatherFrom: LastIssue)));
    }

    [Fact]
    public void Each_day_is_run_only_when_asked_for_and_can_be_cancelled()
    {
        using var cancel = new CancellationTokenSource();
        using IEnumerator<IReadOnlyList<IssuedForecast>> days = Backtest.Run(MakeCase(), Date, Date.AddYears(50), cancel.Token).GetEnumerator();
        Assert.True(days.MoveNext());
        Assert.Equal(["a", "b", "primary", "solar", "wind"], days.Current.Select(issued => issued.Node.Id));
        cancel.Cancel();
        Assert.Throws<OperationCanceledException>(() => days.MoveNext());
    }

    [Fact]
    public void Generation_is_added_back_before_demand_is_learned()
    {
        NodeForecast forecast = Backtest.Run(MakeCase(), Date, Date, TestContext.Current.CancellationToken).Single()[0].Forecast;
        Assert.InRange(MeanMiss(forecast[ForecastModel.Optimised].Underlying.Within(Days(0, 2)), TrueDemand), 0, 0.06);
    }

    [Fact]
    public void The_band_of_a_sum_covers_about_nine_tenths_of_it()
    {
        Case source = MakeCase() with { Network = Tree.Without("solar") };
        double Total(HalfHour time) => source.Readings["a"].Mw[time] + source.Readings["b"].Mw[time];
        Assert.InRange(DayAhead(source, "primary", Date, 40, Total).Coverage, 0.86, 0.95);
    }

    [Theory]
    [InlineData("stentaway", "stentaway", "2019-09-01", 0.5)]
    [InlineData("southwest", "staplegrove-905", "2021-05-01", 0.6)]
    [InlineData("windfarm", "farm-1", "2010-09-01", 1.6)]
    public void Real_nodes_are_forecast_with_honest_bands(string name, string id, string from, double largestMissMw)
    {
        Case source = CaseReader.Read(TestEnvironment.Shared($"cases/{name}"));
        double sign = source.Network[id].IsGenerator ? -1 : 1;
        (double miss, double coverage) = DayAhead(source, id, DateOnly.ParseExact(from, "O"), 21, time => sign * source.Readings[id].Mw[time]);
        Assert.InRange(miss, 0, largestMissMw);
        Assert.InRange(coverage, 0.8, 0.98);
    }

    private static (double Miss, double Coverage) DayAhead(Case source, string id, DateOnly first, int days, Func<HalfHour, double> net)
    {
        var points = (
            from day in Backtest.Run(source, first, first.AddDays(days - 1), TestContext.Current.CancellationToken)
            let forecast = day.Single(issued => issued.Node.Id == id).Forecast
            let curves = forecast[ForecastModel.Optimised]
            from time in Enumerable.Range(HalfHour.PerDay, HalfHour.PerDay).Select(lead => forecast.Issued + lead)
            where !double.IsNaN(net(time))
            select (Miss: Math.Abs(net(time) - curves.NetAt(time)), Covered: curves.Bands[1][time] <= net(time) && net(time) <= curves.Bands[7][time])).ToList();
        return (points.Average(point => point.Miss), points.Average(point => point.Covered ? 1.0 : 0));
    }

    /// <summary>Weather comes twice a day as a forecast. Each argument spoils readings, or whole runs of weather, from that time on.</summary>
    private static Case MakeCase(HalfHour? loadsFrom = null, HalfHour? generationFrom = null, HalfHour? weatherFrom = null)
    {
        static MeterHistory Spoilt(Series series, HalfHour? from) => Meter(Series.From(All, time => time >= from ? (series[time] / 2) + 1 : series[time]));
        Series demand = Demand(1), wind = WindExport();
        IEnumerable<WeatherRun> runs =
            from issued in Enumerable.Range(0, All.Length / 24).Select(run => All.Start + (24 * run))
            let frame = Weather.Within(HalfHourRange.Of(issued, 3 * HalfHour.PerDay))
            select new WeatherRun("site", issued, null, issued >= weatherFrom ? new WeatherFrame(variable => frame[variable].Map(value => value + 3)) : frame);
        var readings = new Dictionary<string, MeterHistory>
        {
            ["a"] = Spoilt(Series.From(All, time => demand[time] - wind[time]), loadsFrom),
            ["b"] = Spoilt(Demand(2), loadsFrom),
            ["wind"] = Spoilt(wind, generationFrom),
        };
        return new Case(Tree, LocalCalendar.England, readings, [.. runs]);
    }

    private static byte[] Bytes(Case source) => BlockEncoding.Encode(0, writer =>
    {
        foreach (IssuedForecast issued in Backtest.Run(source, Date, Date.AddDays(2), TestContext.Current.CancellationToken).SelectMany(day => day))
        {
            writer.Write(issued.Forecast);
        }
    });
}

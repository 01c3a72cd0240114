using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

public class BestForecastTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Weights_go_to_the_mix_that_misses_least(int seed)
    {
        Series truth = Demand(), shared = Wander(seed, 0.5), wild = Wander(seed + 10, 0.5);
        Series[] experts = [Series.From(All, time => truth[time] + shared[time]), Series.From(All, time => truth[time] - (3 * shared[time])), Series.From(All, time => truth[time] + (5 * wild[time]))];
        BlendRecord record = Enumerable.Range(-130, 190).Aggregate(BlendRecord.Empty(3), (before, day) => before.After(experts, experts[0].Slice(Days(day, day + 1)), truth));

        double[] weights = record.Weights([1, 1, 1]);
        Assert.Equal(1, weights.Sum(), 1e-9);

        // Three parts of the first to one of the second have no error at all. The even prior holds the weights a little short of that.
        Assert.InRange(weights[0], 0.6, 0.75);
        Assert.InRange(weights[2], 0, 0.05);
        Assert.Equal(0, record.Weights([0, 1, 1])[0]);
    }

    [Fact]
    public void A_lasting_rise_is_followed_within_days()
    {
        Series demand = Demand(), risen = Series.From(All, time => demand[time] + (time >= Today ? 1 : 0));
        ModelRun run = Daily(Feeder(), risen, 4)[^1];
        double Miss(ForecastModel model) => MeanMiss(run.Curve(model).Within(Days(3, 5)), time => TrueDemand(time) + 1);
        Assert.InRange(Miss(ForecastModel.Best), 0, 0.35);
        Assert.InRange(Miss(ForecastModel.Original), 0.9, 1.1);
    }

    [Fact]
    public void A_net_reading_counts_before_the_generation_below_it_has_settled()
    {
        ForecastContext context = Context(Feeder(), Today, Generator("wind", true, "feeder"));
        Series demand = Demand();
        Observations Seen(double rise) => new(All.Start, [.. All.Times.Select(time => time < Today.PlusDays(-2)
            ? new Observation(demand[time], 0, double.NaN, Quality.Measured)
            : new Observation(demand[time] + rise, 0, double.NaN, Quality.Measured | Quality.Provisional))]);
        double Gain(ForecastModel model) => NodeModel.Run(null, context, Seen(1), Meter(demand)).Curve(model)[Today + 12] - NodeModel.Run(null, context, Seen(0), Meter(demand)).Curve(model)[Today + 12];
        Assert.InRange(Gain(ForecastModel.Best), 0.5, 1.1);
        Assert.Equal(0, Gain(ForecastModel.Optimised));
    }

    [Fact]
    public void A_generator_that_loses_half_its_turbines_is_followed()
    {
        Series export = WindExport(), halved = Series.From(All, time => export[time] * (time >= Today ? 0.5 : 1));
        ModelRun run = Daily(Generator("wind", true), halved, 20)[^1];
        double Miss(ForecastModel model) => MeanMiss(run.Curve(model), time => 2 * TrueWindShare(time));
        Assert.InRange(Miss(ForecastModel.Best) / Miss(ForecastModel.Original), 0, 0.6);
    }

    [Fact]
    public void Drift_brings_a_refit_forward_and_it_is_adopted_only_after_its_trial()
    {
        Series demand = Demand(), changed = Series.From(All, time => demand[time] * (time >= Today ? 1.3 : 1));
        Refit[] refits = [.. Daily(Feeder(), changed, 14).Select(run => run.State!.LastRefit).Distinct()];
        Assert.Equal([RefitOutcome.First, RefitOutcome.OnTrial, RefitOutcome.Adopted], refits.Select(refit => refit.Outcome));
        Assert.True(refits[2].ByDrift);
    }

    [Fact]
    public void A_refit_on_a_passing_disturbance_is_rejected()
    {
        Series demand = Demand(), disturbed = Series.From(All, time => demand[time] * (Days(0, 7).Contains(time) ? 1.3 : 1));
        NodeModelState state = Daily(Feeder(), disturbed, 13)[^1].State!;
        Assert.Equal((RefitOutcome.Rejected, Today), (state.LastRefit.Outcome, state.Training.FittedAt));
    }

    [Fact]
    public void Bands_follow_a_change_in_the_noise_at_every_lead()
    {
        Series quiet = Demand(), loud = Demand(noise: 0.3), demand = Series.From(All, time => time < Today.PlusDays(-30) ? quiet[time] : loud[time]);
        ForecastCurves[] late = [.. Daily(Feeder(), demand, 90, from: -40).Skip(40).Select(run => Compose(run)[ForecastModel.Best])];
        foreach (int day in (int[])[0, 1, 7])
        {
            Assert.InRange(
                late.SelectMany(curves => HalfHourRange.Of(curves.Underlying.Start.PlusDays(day), HalfHour.PerDay).Times
                    .Select(time => curves.Bands[1][time] <= demand[time] && demand[time] <= curves.Bands[7][time] ? 1 : 0)).Average(),
                0.86,
                0.94);
        }

        Assert.All(late, curves => Assert.True(curves.Bands[4].SameAs(curves.Underlying)));
    }

    [Fact]
    public void Stale_readings_and_missing_weather_widen_the_bands()
    {
        NodeModelState state = Run(Context(Feeder(), Today), Demand()).State!;
        ForecastContext later = Context(Feeder(), Today.PlusDays(12));
        NodeForecast fresh = Compose(Run(later, Demand(), state)), stale = Compose(Run(later, Demand().Within(Days(-130, 0)), state));
        NodeForecast blind = Compose(Run(later with { Weather = new([new WeatherRun("site", null, null, Weather.Within(Days(-130, 12)))]) }, Demand(), state));

        Assert.InRange(Width(stale) / Width(fresh), 1.1, 3);
        Assert.InRange(Width(blind) / Width(fresh), 1.2, 10);
        AssertFallback(stale.Provenance, "stale");
        AssertFallback(blind.Provenance, "climatology");
    }

    [Fact]
    public void The_explanation_finds_what_the_temperature_adds()
    {
        NodeForecast forecast = Compose(Run(Context(Feeder(), Today), Demand()));
        ForecastContext colder = Context(Feeder(), Today) with { Weather = new([new WeatherRun("site", null, null, Warmed(time => time >= Today ? -3 : 0))]) };
        NodeForecast cold = Compose(Run(colder, Demand()));

        Assert.InRange(MeanMiss(cold.Explanation.Temperature, time => forecast.Explanation.Temperature[time] + 0.3), 0, 0.04);
        Assert.InRange(MeanMiss(forecast.Explanation.Sun, _ => 0), 0, 0.02);
        Assert.InRange(MeanMiss(SeriesExtensions.Total(forecast.Range, forecast.Explanation.Parts), forecast[ForecastModel.Best].NetAt), 0, 0.04);
    }

    [Fact]
    public void Each_member_is_evaluated_and_their_scatter_widens_the_band()
    {
        NodeForecast WithMembers(double spread) => Compose(Run(
            Context(Feeder(), Today) with
            {
                Weather = new([
                    new WeatherRun("site", null, null, Weather.Within(Days(-130, 0))),
                    new WeatherRun("site", Today, null, Weather.Within(Days(0, 11))),
                    .. Enumerable.Range(0, 40).Select(member => new WeatherRun("site", Today, member, Warmed(_ => 1 + (spread * ((member / 19.5) - 1))).Within(Days(0, 5))))]),
            },
            Demand()));
        NodeForecast agreed = WithMembers(0), scattered = WithMembers(4);
        EnsembleCurves ensemble = scattered.Ensemble!;

        Assert.Equal((40, 5), (ensemble.Members, ensemble.MeanNet.Length / HalfHour.PerDay));
        Assert.Equal(0.8, MeanMiss(ensemble.Net.Max.Within(Days(1, 4)), time => ensemble.Net.Min[time]), 0.1);
        Assert.Equal(0.1, MeanMiss(ensemble.MeanNet.Within(Days(1, 4)), time => ensemble.SingleRunNet[time]), 0.03);
        Assert.InRange(Width(scattered) / Width(agreed), 1.3, 3);
    }

    [Fact]
    public void Reactive_power_is_forecast_only_where_it_is_measured()
    {
        Series demand = Demand();
        static double Mvar(HalfHour time, double mw) => (0.3 * mw) - 0.5 + (0.1 * double.SinPi(time.OfUtcDay / 24.0));
        ModelRun run = NodeModel.Run(null, Context(Feeder(), Today), Measured(demand), Meter(demand) with { Mvar = Series.From(All, time => Mvar(time, demand[time])) });
        Assert.InRange(MeanMiss(Compose(run).Mvar, time => Mvar(time, TrueDemand(time))), 0, 0.02);
        Assert.Equal(0, Compose(Run(Context(Feeder(), Today), demand)).Mvar.Length);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Pareto_tails_reach_past_the_sample_toward_the_true_quantiles(int seed)
    {
        var truth = new MathNet.Numerics.Distributions.StudentT(0, 1, 4, new Random(seed));
        var distribution = new TailedDistribution([.. truth.Samples().Take(20_000)], 0.1, 100);
        Assert.All((double[])[0.001, 0.01, 0.3, 0.99, 0.999], level => Assert.InRange(distribution.Quantile(level) / truth.InverseCumulativeDistribution(level), 0.85, 1.15));
    }

    private static WeatherFrame Warmed(Func<HalfHour, double> by) =>
        new(variable => variable == WeatherVariable.Temperature ? Series.From(All, time => Weather[variable][time] + by(time)) : Weather[variable]);

    private static ModelRun[] Daily(Node node, Series readings, int days, int from = 0)
    {
        ModelRun? run = null;
        return [.. Enumerable.Range(from, days).Select(day => run = Run(Context(node, Today.PlusDays(day)), readings, run?.State))];
    }

    private static NodeForecast Compose(ModelRun run) => ForecastComposer.Compose(new Network([Feeder()]), Feeder(), run.Forecast!.Issued, run.Forecast, _ => null)!.ToForecast();
}

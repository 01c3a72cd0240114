using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

public class CorrectionTests
{
    [Fact]
    public void The_volume_factor_is_observed_energy_over_modelled_energy()
    {
        Series corrected = Correct(time => time >= Today.PlusDays(-1) ? 13 : 11, new(2, 0), original: time => time >= Today ? 5 : 10);
        Assert.Equal(5 * 1.2, corrected[Today], 1e-12);
    }

    [Fact]
    public void The_instant_factor_is_the_mean_of_observed_over_volume_corrected()
    {
        // Every day runs 10% high. On the last Monday alone, a further 30% moves from 09:00 to 08:00.
        HalfHour eight = Today.PlusDays(-7) + 16;
        Series corrected = Correct(time => time == eight ? 11 * 1.3 : time == eight + 2 ? 11 * 0.7 : 11, new(7, 3));
        Assert.Equal(11 * 1.1, corrected[Today + 16], 1e-12);
        Assert.Equal(11 * 0.9, corrected[Today + 18], 1e-12);
        Assert.Equal(11, corrected[Today.PlusDays(1) + 16], 1e-12);
        Assert.Equal(11 * 1.1, corrected[Today.PlusDays(7) + 16], 1e-12);
    }

    [Theory]
    [InlineData(12, 12)]
    [InlineData(13, 10)]
    public void A_volume_step_needs_three_quarters_of_its_data(int missing, double expected) =>
        Assert.Equal(expected, Correct(time => time >= Today - missing ? double.NaN : 12, new(1, 0))[Today], 1e-12);

    [Theory]
    [InlineData(21, 13)]
    [InlineData(20, 11)]
    public void An_instant_step_needs_three_quarters_of_its_data(int validDays, double expected) =>
        Assert.Equal(expected, Correct(time => time < Today.PlusDays(-validDays) ? double.NaN : Zigzag(time), new(1, 4))[Today], 1e-12);

    [Fact]
    public void There_is_no_instant_step_without_a_volume_step()
    {
        Assert.Equal(10, Correct(Zigzag, new(0, 4))[Today]);
        Assert.Equal(10, Correct(time => time >= Today.PlusDays(-1) ? double.NaN : Zigzag(time), new(1, 4))[Today]);
    }

    [Fact]
    public void The_settlement_gap_is_skipped_and_its_instants_reach_back_a_week_more()
    {
        HalfHour saturday = Today.PlusDays(5), friday = Today.PlusDays(4);
        double Observed(HalfHour time) =>
            time >= Today.PlusDays(-2) ? 99 : time.UtcDay == saturday.UtcDay - 14 || time.UtcDay == friday.UtcDay - 14 ? Zigzag(time) : 11;
        Series corrected = Correct(Observed, new(1, 1), gap: Case.SettlementDelay);
        Assert.Equal(13, corrected[saturday], 1e-12);
        Assert.Equal(11, corrected[friday], 1e-12);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    [InlineData(-1e-9)]
    public void A_forecast_near_zero_is_shifted_and_not_multiplied(double modelled) =>
        Assert.Equal(0.5, Correct(_ => 0.5, new(7, 4), _ => modelled)[Today], 1e-6);

    [Fact]
    public void A_flow_whose_energy_sums_to_zero_is_corrected_by_what_it_missed() =>
        Assert.Equal(5.1, Correct(time => Swing(time) + 0.1, new(7, 0), Swing)[Today], 1e-12);

    [Fact]
    public void The_search_keeps_the_whole_table_and_takes_the_lowest_mape_star()
    {
        Series observed = Series.From(Days(0, 1), time => time.OfUtcDay < 24 ? 4 : 8);
        CorrectionSearch search = CorrectionSearch.Empty.With(observed, depth => observed.Map(mw => mw + (depth == new CorrectionDepth(2, 3) ? 1 : 2)));
        Assert.Equal(new CorrectionDepth(2, 3), search.Best);
        Assert.Equal(16, search.Table().Count);
        Assert.Contains(new CorrectionScore(2, 3, Mape: 18.75, MapeStar: 12.5, RmseMw: 1), search.Table());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_step_in_load_is_followed_unless_the_feeder_is_normally_open(bool normallyOpen)
    {
        Node feeder = Feeder() with { NormallyOpen = normallyOpen };
        Series before = Demand(), demand = Series.From(All, time => before[time] * (time >= Today ? 1.5 : 1));
        ModelRun run = Run(Context(feeder, Today.PlusDays(10)), demand, Run(Context(feeder, Today), demand).State);
        Assert.InRange(MeanMiss(run.Curve(), time => TrueDemand(time) * (normallyOpen ? 1 : 1.5)), 0, 0.15);
        Assert.Equal(normallyOpen, run.Curve().SameAs(run.Curve(ForecastModel.Original)));
        Assert.Equal(normallyOpen, run.State!.Describe().VolumeDays == 0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_last_two_days_are_left_out_only_above_a_metered_generator(bool metered)
    {
        ForecastContext context = Context(Feeder(), Today, Generator("solar", metered, "feeder"));
        Series demand = Demand(), changed = Series.From(All, time => demand[time] + (time >= Today.PlusDays(-2) ? 1 : 0));
        Assert.Equal(metered, Run(context, demand).Curve().SameAs(Run(context, changed).Curve()));
    }

    [Fact]
    public void A_tiny_load_gets_its_mean()
    {
        ModelRun run = Run(Context(Feeder(), Today), Series.From(All, time => time.Index % 2 == 0 ? -0.07 : -0.08));
        Assert.Equal("constant", run.State!.Describe().Method);
        Assert.InRange(MeanMiss(run.Curve(ForecastModel.Original), _ => -0.075), 0, 1e-9);
        AssertFallback(run.Forecast!.Provenance, "tiny-load");
    }

    private static double Zigzag(HalfHour time) => time.Index % 2 == 0 ? 13 : 9;

    private static double Swing(HalfHour time) => time.OfUtcDay < 24 ? 5 : -5;

    /// <summary>Corrects a model of a 10 MW load, which is flat unless given.</summary>
    private static Series Correct(Func<HalfHour, double> observed, CorrectionDepth depth, Func<HalfHour, double>? original = null, int gap = 0)
    {
        Series modelled = Series.From(Days(-35, 10), original ?? (_ => 10));
        var corrector = new Corrector(Series.From(Days(-35, 0), observed), modelled, LocalCalendar.England, peakMw: 10);
        return corrector.Apply(corrector.Find(depth, Today - gap), modelled.Slice(Days(0, 10)));
    }
}

using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

public class SettlementTests
{
    private static readonly FlexGroup Group = new("provider", ["portfolio"]);
    private static readonly FlexUnit Home = new("home", "portfolio", "household", 1);
    private static readonly BaselineRule Bl01 = new(BaselineMethod.Bl01);

    [Fact]
    public void A_stacked_half_hour_is_paid_under_the_better_price_alone()
    {
        FlexEvent cheap = Event("cheap", from: 34, length: 4, price: 0.2), dear = Event("dear", from: 36, length: 4, price: 1);
        Series used = Use(time => time >= Today + 34 && time < Today + 40 ? 0.4 : 1);
        UnitDelivery first = Measure(cheap, used, others: [cheap, dear]), second = Measure(dear, used, others: [cheap, dear]);

        Assert.Equal((1.2, 1.2, 2.4, 0), (first.DeliveredKwh, first.StackedKwh, second.DeliveredKwh, second.StackedKwh));
        Assert.Equal((0.24, 2.4), (first.PaymentGbp(cheap.Terms), second.PaymentGbp(dear.Terms)));
    }

    [Fact]
    public void A_missing_reading_delivers_nothing_and_the_wrong_way_owes_nothing()
    {
        FlexEvent held = Event("event", 34, 2, 1);
        UnitDelivery line = Measure(held, Use(time => time == Today + 34 ? double.NaN : time == Today + 35 ? 1.5 : 1));
        Assert.Equal((-0.5, 1, 0), (line.DeliveredKwh, line.MissingHalfHours, line.PaymentGbp(held.Terms)));
        Assert.Equal(0, Settlement.PaymentGbp(held, held.Shares[0], -0.5));
    }

    [Fact]
    public void The_in_day_adjustment_and_a_control_group_each_take_out_a_cold_day()
    {
        FlexEvent plain = Event("event", 34, 2, 1), adjusted = plain with { Request = plain.Request with { Baseline = Bl01 with { InDayAdjustment = true } } };
        Series used = Use(time => time < Today ? 1 : plain.Terms.Window.Contains(time) ? 1 : 1.25);
        Series ratio = Settlement.ControlRatio(new Settlement(plain, [plain], LocalCalendar.England, SiteWeather.None).MeasureControl([(Home, Use(time => time < Today ? 2 : 2.5))]));

        Assert.Equal([0, 0.5, 0.5], [Measure(plain, used).DeliveredKwh, Measure(adjusted, used).DeliveredKwh, Measure(plain, used, ratio).DeliveredKwh]);
    }

    [Fact]
    public void A_request_is_shared_by_what_each_has_left_and_never_past_a_limit()
    {
        EventRequest request = Event("event", 34, 2, 1).Request with { Mw = 0.1 };
        GroupOffer Offer(string provider, double kwh, params double[] limits) =>
            new(new FlexGroup(provider, [provider]), [new ClassOutlook("ev", 20, 20, 20, Series.Constant(Days(0, 1), kwh))], new Series(Today + 34, limits));
        GroupOffer[] offers = [Offer("a", 80), Offer("b", 100, 40, 0), Offer("c", 100, 0, 0)];

        EventShare[] shares = Sharing.Share(request, offers, response: null, group => Series.Constant(Days(0, 1), group.Provider == "a" ? 20 : 0)).Shares;
        Assert.Equal([[0.06, 0.1], [0.04, 0]], shares.Select(share => share.Mw.Map(mw => Math.Round(mw, 9)).Values.ToArray()));
    }

    [Fact]
    public void A_model_is_trained_again_when_its_band_stops_covering()
    {
        Lesson[] Taught(int firstDay, int count, double shift) => [.. Enumerable.Range(firstDay, count).SelectMany(day =>
        {
            var terms = new EventTerms(HalfHourRange.Of(Today.PlusDays(day) + 30, 4), Direction.Down, 1, 24);
            Series baseline = Series.Constant(ResponseCase.RangeOf(terms, LocalCalendar.England), 100), noise = Wander(day + 200, 0.5);
            var sample = new ResponseSample(new ResponseCase(terms, baseline, Series.Empty, 200), Series.From(baseline.Range, time => 100 + noise[time] - (terms.Window.Contains(time) ? shift : 0)));
            return new Lesson[] { new($"{day}", null, sample), new($"{day}", "ev", sample) };
        })];
        Lesson[] known = Taught(-40, 30, shift: 10);
        ResponseModels models = ResponseModels.FromBytes(ResponseModels.Train(known, LocalCalendar.England, Today, "first")!.ToBytes());

        Assert.Null(models.ReasonToRetrain([.. known, .. Taught(0, 10, shift: 10)], LocalCalendar.England, Today.PlusDays(10)));
        Assert.StartsWith("drift", models.ReasonToRetrain([.. known, .. Taught(0, 10, shift: 2)], LocalCalendar.England, Today.PlusDays(10)));
        Assert.StartsWith("schedule", models.ReasonToRetrain([.. known, .. Taught(0, 10, shift: 10)], LocalCalendar.England, Today.PlusDays(14)));
    }

    private static FlexEvent Event(string id, int from, int length, double price) => new(
        id, new EventRequest("node", new EventTerms(HalfHourRange.Of(Today + from, length), Direction.Down, price, 24), id, null, Bl01, false), Today.Start, [new(Group, Series.Empty)], null, []);

    /// <summary>Nights are different, so that the meter does not look stuck.</summary>
    private static Series Use(Func<HalfHour, double> kwh) => Series.From(Days(-60, 1), time => time.OfUtcDay < 10 ? 0.1 : kwh(time));

    private static UnitDelivery Measure(FlexEvent held, Series kwh, Series? ratio = null, FlexEvent[]? others = null) =>
        new Settlement(held, others ?? [held], LocalCalendar.England, SiteWeather.None).Measure(0, [(Home, kwh)], ratio).Units[0];
}

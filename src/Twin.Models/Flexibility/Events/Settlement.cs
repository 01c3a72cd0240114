namespace Twin.Models;

/// <summary>Measures units against their baselines in one event.</summary>
internal sealed class Settlement
{
    public const string NoSegment = "none";

    private readonly FlexEvent held;
    private readonly HalfHourRange[] claimed;
    private readonly HalfHourRange around;
    private readonly HalfHour firstOfDay;
    private readonly Baseliner regression;
    private readonly Baseliner[] agreed;

    /// <param name="others">The portfolio's events. None of their days enters a baseline.</param>
    public Settlement(FlexEvent held, IReadOnlyList<FlexEvent> others, LocalCalendar calendar, SiteWeather weather)
    {
        (this.held, around) = (held, ResponseCase.RangeOf(held.Terms, calendar));
        claimed = [.. others.Where(other => other.Id != held.Id && other.PaysBefore(held)).Select(other => other.Terms.Window)];
        IReadOnlySet<DateOnly> eventDays = EventDays.Of(others.Select(other => other.Terms), calendar);
        DateOnly[] days = [.. calendar.Dates(around)];
        firstOfDay = others.Select(other => other.Terms.Window.Start).Where(start => start >= around.Start).Append(held.Terms.Window.Start).Min();
        regression = new Baseliner(BaselineRule.Default, calendar, days[0], days.Length, weather, eventDays);

        // The in-day adjustment can reach into the day before, which then needs a baseline of its own.
        BaselineRule rule = held.Request.Baseline;
        agreed = rule == BaselineRule.Default ? [regression] : [.. calendar.Dates(held.Terms.Window.Cover(rule.InDayAdjustment ? InDayAdjustment.Window(firstOfDay) : default))
            .Select(day => new Baseliner(rule, calendar, day, 1, weather, eventDays))];
    }

    /// <summary>The readings that a measurement reads.</summary>
    public HalfHourRange Needed => agreed.Aggregate(regression.Needed.Cover(around), (all, baseliner) => all.Cover(baseliner.Needed));

    /// <summary>As <see cref="Needed"/>, or more, without the work of finding out.</summary>
    public static HalfHourRange MayNeed(FlexEvent held, LocalCalendar calendar) =>
        new HalfHourRange(held.Terms.Window.Start.PlusDays(-Baseliner.HistoryDays - 3), ResponseCase.RangeOf(held.Terms, calendar).End)
            .Cover(held.Request.Baseline is { ReferenceFrom: { } from, ReferenceTo: { } to } ? calendar.Day(from).Cover(calendar.Day(to)) : default);

    /// <summary>What a group is paid: its net delivery, if any, up to what it was asked for where the request had a size.</summary>
    public static double PaymentGbp(FlexEvent held, EventShare share, double deliveredKwh) => Math.Round(
        held.Terms.PriceGbpKwh * Math.Clamp(deliveredKwh, 0, held.Request.Mw is null ? double.PositiveInfinity : share.Mw.Total(held.Terms.Window) * Energy.KwhPerMw), 2, MidpointRounding.AwayFromZero);

    /// <summary>How much more the control units used than their baselines, as a ratio. It is missing where none has been read.</summary>
    public static Series ControlRatio(ResponseCurve control) =>
        Series.From(control.BaselineKwh.Range, time => control.BaselineKwh[time] > 0 ? control.MeteredKwh[time] / control.BaselineKwh[time] : double.NaN);

    public ResponseCurve MeasureControl(IEnumerable<(FlexUnit Unit, Series Kwh)> units) =>
        ResponseCurve.Sum("", "", [.. units.Select(one => Curve(one.Unit, Agreed(one.Kwh, regressed: null).Kwh, one.Kwh))]);

    /// <summary>Only real readings are paid for: a half-hour without one delivers nothing until it comes.</summary>
    /// <param name="controlRatio">Null where the event uses no control group.</param>
    public ShardDelivery Measure(int shard, IEnumerable<(FlexUnit Unit, Series Kwh)> units, Series? controlRatio)
    {
        List<UnitDelivery> lines = [];
        List<Outcome> outcomes = [];
        foreach ((FlexUnit unit, Series kwh) in units)
        {
            UnitBaseline regressed = regression.For(kwh), baseline = Agreed(kwh, regressed);
            (double expected, double metered, double stacked, int missing) = (0, 0, 0, 0);
            foreach (HalfHour time in held.Terms.Window.Times)
            {
                double usual = baseline.Kwh[time] * (controlRatio?[time] ?? 1);
                (expected, metered, stacked, missing) = double.IsNaN(usual + kwh[time]) ? (expected, metered, stacked, missing + 1)
                    : (expected + usual, metered + kwh[time], stacked + (Array.Exists(claimed, window => window.Contains(time)) ? kwh[time] - usual : 0), missing);
            }

            int sign = (int)held.Terms.Direction;
            (expected, metered, stacked) = (DeliveryTotals.Rounded(expected), DeliveryTotals.Rounded(metered), DeliveryTotals.Rounded(sign * stacked));
            lines.Add(new UnitDelivery(unit.Id, unit.Count, expected, metered, DeliveryTotals.Rounded((sign * (metered - expected)) - stacked), stacked, missing, baseline.SetAside));
            outcomes.Add(new Outcome(DeliveryTotals.Of(lines[^1], held.Terms), regressed.SetAside is null ? [Curve(unit, regressed.Kwh, kwh)] : []));
        }

        return new ShardDelivery(shard, [.. lines], Outcome.Sum(outcomes));
    }

    private UnitBaseline Agreed(Series kwh, UnitBaseline? regressed)
    {
        UnitBaseline[] days = [.. agreed.Select(baseliner => baseliner == regression ? regressed ?? baseliner.For(kwh) : baseliner.For(kwh))];
        Series plain = Energy.Sum(days.Select(day => day.Kwh));
        double adjustment = held.Request.Baseline.InDayAdjustment ? InDayAdjustment.Of(firstOfDay, kwh, plain) : 0;
        return new UnitBaseline(plain.Map(value => value + adjustment), plain.Within(held.Terms.Window).CountKnown() == 0 ? days[^1].SetAside : null);
    }

    private ResponseCurve Curve(FlexUnit unit, Series baseline, Series kwh)
    {
        Series WhereBoth(Func<HalfHour, double> value) => Series.From(around, time => double.IsNaN(baseline[time] + kwh[time]) ? double.NaN : value(time));
        return new ResponseCurve(unit.AssetClass, unit.Segment ?? NoSegment, WhereBoth(_ => unit.Count), WhereBoth(time => baseline[time]), WhereBoth(time => kwh[time]));
    }
}

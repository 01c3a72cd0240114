namespace Twin.Host;

/// <summary>Delivers a case by the rules of a backtest, so that the live twin knows exactly what a backtest would.</summary>
internal sealed class CaseFeed(Case source) : IMeasurementFeed
{
    public Network Network => source.Network;

    public LocalCalendar? Calendar => source.StatedCalendar;

    public HalfHour End { get; } = source.Weather.Select(run => run.Issued ?? default).Append(source.Measured.Cover(source.Flex.Measured).Cover(source.System.Measured).End + Case.SettlementDelay).Max();

    public Delivery KnownSince(HalfHour? before, HalfHour now, IReadOnlyList<FlexEvent> recent) => new(
        source.Readings.ToDictionary(pair => pair.Key, pair => pair.Value.Within(new HalfHourRange(
            before is { } then ? Case.KnownUntil(Network[pair.Key], then) : HalfHour.Supported.Start, Case.KnownUntil(Network[pair.Key], now)))),
        [.. source.Weather.Where(run => run.Issued is { } issued ? issued <= now && !(issued <= before) : before is null)],
        new FlexData(
            before is null ? source.Flex.Units : [],
            source.Flex.Meters.ToDictionary(pair => pair.Key, pair => pair.Value.Within(new HalfHourRange(before ?? HalfHour.Supported.Start, now))),
            [.. source.Flex.Events.Where(past => past.Terms.Announced <= now && !(past.Terms.Announced <= before))]),
        source.System.KnownSince(before, now));
}

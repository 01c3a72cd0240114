namespace Twin.Domain;

/// <summary>A network with its measurements and weather, and the rule for what of them was known when.</summary>
/// <param name="Readings">By node id. A node without readings is absent.</param>
internal sealed record Case(
    Network Network, LocalCalendar Calendar, IReadOnlyDictionary<string, MeterHistory> Readings, IReadOnlyList<WeatherRun> Weather)
{
    /// <summary>Settlement delivers a metered generator's readings this many half-hours late.</summary>
    public const int SettlementDelay = 2 * HalfHour.PerDay;

    public FlexData Flex { get; init; } = FlexData.Empty;

    public SystemData System { get; init; } = SystemData.Empty;

    /// <summary>From the first reading to the last.</summary>
    public HalfHourRange Measured => Readings.Values.Aggregate(default(HalfHourRange), (range, meter) => range.Cover(meter.Mw.Range));

    /// <summary>Null where the case only takes the default.</summary>
    public LocalCalendar? StatedCalendar => Calendar == LocalCalendar.England ? null : Calendar;

    /// <summary>At the start of <paramref name="now"/>, the node's readings from before this half-hour are known.</summary>
    public static HalfHour KnownUntil(Node node, HalfHour now) => node.IsGenerator ? now - SettlementDelay : now;
}

namespace Twin.Domain;

/// <summary>A network with its measurements and weather, and the rule for what of them was known when.</summary>
/// <param name="Readings">By node id. A node without readings is absent.</param>
internal sealed record Case(
    Network Network, LocalCalendar Calendar, IReadOnlyDictionary<string, MeterHistory> Readings, IReadOnlyList<WeatherRun> Weather)
{
    /// <summary>Settlement delivers a metered generator's readings this many half-hours late.</summary>
    public const int SettlementDelay = 2 * HalfHour.PerDay;

    /// <summary>At the start of <paramref name="now"/>, the node's readings from before this half-hour are known.</summary>
    public static HalfHour KnownUntil(Node node, HalfHour now) => node.IsGenerator ? now - SettlementDelay : now;
}

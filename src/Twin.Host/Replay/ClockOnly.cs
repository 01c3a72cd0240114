namespace Twin.Host;

/// <summary>Delivers nothing, so that a replay only moves the clock: for rehearsing feeds against services that serve the past.</summary>
internal sealed class ClockOnly : IMeasurementFeed
{
    public Network Network => Network.Empty;

    public LocalCalendar? Calendar => null;

    public HalfHour End => HalfHour.Supported.End.PlusDays(-30);

    public Delivery KnownSince(HalfHour? before, HalfHour now, IReadOnlyList<FlexEvent> recent) => new(new Dictionary<string, MeterHistory>(), [], FlexData.Empty, SystemData.Empty);
}

namespace Twin.Host;

/// <summary>A node's state, as the hub sends it.</summary>
/// <param name="Version">Rises whenever any of the node's observations changes, however old.</param>
/// <param name="Time">The latest half-hour with a net flow; null where there is none since yesterday.</param>
/// <param name="PeakNetMw">The forecast net flow of the largest size in the next 24 hours.</param>
internal sealed record NodeUpdate(
    string Id, long Version, DateTime? Time, double? NetMw, double? UnderlyingMw, double? GenerationMw, IReadOnlyList<string> Flags, DateTime? ForecastIssued, long ForecastVersion, double? PeakNetMw)
{
    public static NodeUpdate From(NodeStatus status) => new(
        status.Id,
        status.HistoryVersion,
        Wire.Time(status.Time),
        Wire.Mw(status.NetMw),
        Wire.Mw(status.NetMw + status.GenerationMw),
        Wire.Mw(status.GenerationMw),
        Wire.Flags((Quality)status.Flags, status.NetMw),
        Wire.Time(status.ForecastIssued),
        status.ForecastVersion,
        Wire.Mw(status.PeakNetMw));
}

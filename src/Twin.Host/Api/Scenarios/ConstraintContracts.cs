using Twin.Models;

namespace Twin.Host;

/// <summary>One half-hour against the limit. The flow includes flexibility and curtailment that have been dispatched.</summary>
/// <param name="DispatchedMw">That part of it.</param>
/// <param name="ImportHeadroomMw">From the median flow to the limit.</param>
/// <param name="ImportRisk">The chance of passing the limit in that direction.</param>
internal sealed record ConstraintPoint(
    DateTime Time, double? NetMw, double? DispatchedMw, double? LimitMw, double? ImportHeadroomMw, double? ExportHeadroomMw, double? ImportRisk, double? ExportRisk, IReadOnlyDictionary<string, double?> Quantiles);

/// <param name="Firm">Whether the limit allows for the loss of the largest transformer.</param>
internal sealed record ConstraintsReply(string Node, DateTime Issued, bool Firm, IReadOnlyList<ConstraintPoint> Points) : ITabular
{
    IEnumerable<object> ITabular.Rows => Points;

    public static ConstraintsReply From(NodeView view)
    {
        (ForecastCurves curves, Series limit) = (view.Basis.With(view.Standing, view.Node), view.LimitMw);
        var outline = Outline.Of(curves);
        return new ConstraintsReply(view.Node.Id, Wire.Time(view.Basis.Issued), view.Ratings.IsFirm(view.Node), [.. view.Basis.Range.Times.Select(time => new ConstraintPoint(
            Wire.Time(time),
            Wire.Mw(curves.NetAt(time)),
            Wire.Mw(view.Dispatched.NetAt(time)),
            Wire.Mw(limit[time]),
            Wire.Mw(limit[time] - curves.NetAt(time)),
            Wire.Mw(limit[time] + curves.NetAt(time)),
            Wire.Chance(outline.Risk(time, 1, limit[time])),
            Wire.Chance(outline.Risk(time, -1, limit[time])),
            Wire.Bands(curves.Bands, time)))]);
    }
}

/// <param name="Risk">The highest chance of passing the limit, which is at worstAt.</param>
/// <param name="Severity">1 from a 5% chance, 2 from 20% and 3 from 50%. An acknowledgement holds until it rises.</param>
internal sealed record AlertReply(
    string Id, string Node, string Name, string Direction, DateTime From, DateTime To, DateTime WorstAt, double? Risk, int Severity, double? FlowMw, double? LimitMw, string? AcknowledgedBy)
{
    public static AlertReply Of(Alert alert, Node node, Acknowledgement? seen) => new(
        alert.Id, node.Id, node.Name, EnumNames.Of(alert.Direction), Wire.Time(alert.Span.Start), Wire.Time(alert.Span.End), Wire.Time(alert.WorstAt), Wire.Chance(alert.Risk), alert.Severity,
        Wire.Mw(Math.Round(alert.FlowMw, 3)), Wire.Mw(alert.LimitMw), seen?.Severity >= alert.Severity ? seen.By : null);
}

/// <param name="Total">How many there are before the limit, and the next field how many of those nobody has acknowledged.</param>
internal sealed record AlertList(IReadOnlyList<AlertReply> Items, int Total, int Unacknowledged) : ITabular
{
    IEnumerable<object> ITabular.Rows => Items;
}

/// <param name="Risk">Null for the past.</param>
internal sealed record NodeFlow(string Id, double? NetMw, double? LimitMw, double? Risk);

/// <param name="Measured">False where the flows are forecast.</param>
internal sealed record FlowsReply(DateTime Time, bool Measured, IReadOnlyList<NodeFlow> Items) : ITabular
{
    IEnumerable<object> ITabular.Rows => Items;
}

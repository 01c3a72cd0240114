namespace Twin.Host;

/// <param name="RawMw">The reading as it was sent.</param>
/// <param name="Mw">The value that the twin uses.</param>
/// <param name="Flag">The fault; null where the reading was left alone.</param>
internal sealed record CleanedPoint(DateTime Time, double? RawMw, double? Mw, string? Flag);

/// <summary>Consecutive half-hours with one fault, or that an engineer has said are real.</summary>
/// <param name="State">suspect, repaired, confirmed, undone, or missing for a gap.</param>
/// <param name="RuledBy">The key that confirmed or undid it.</param>
internal sealed record FlagEpisode(DateTime From, DateTime To, string? Flag, string State, string Reason, string? RuledBy);

internal sealed record NodeQualityReply(string Node, IReadOnlyList<FlagEpisode> Episodes, IReadOnlyList<CleanedPoint> Points) : ITabular
{
    IEnumerable<object> ITabular.Rows => Points;
}

/// <param name="HalfHours">Those of the range since the node's first reading. A generator's last two days are not yet due.</param>
/// <param name="BadShare">Flagged and missing half-hours over all of them.</param>
/// <param name="CommonestFlag">Null where nothing is flagged or missing.</param>
internal sealed record NodeQuality(string Node, string Name, int HalfHours, int Flagged, int Missing, double BadShare, string? CommonestFlag);

/// <param name="Items">The metered nodes, worst first.</param>
internal sealed record QualityLeagueReply(DateTime From, DateTime To, int MeteredNodes, IReadOnlyList<NodeQuality> Items) : ITabular
{
    IEnumerable<object> ITabular.Rows => Items;
}

/// <param name="Verdict">confirm (they are faulty), undo (they are real) or automatic (the rules decide again).</param>
internal sealed record RulingBody(string? From = null, string? To = null, string? Verdict = null);

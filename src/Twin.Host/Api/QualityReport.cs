namespace Twin.Host;

/// <summary>One node's readings beside what the twin made of them.</summary>
internal sealed class QualityReport(Node node, HalfHourRange range, Series raw, Observations observed, IReadOnlyList<StoredRuling> rulings)
{
    public IEnumerable<CleanedPoint> Points() =>
        range.Times.Select(time => new CleanedPoint(Wire.Time(time), Wire.OrNull(raw[time]), Wire.Mw(Used(time)), FaultAt(time) is not Fault.None and var fault ? EnumNames.Of(fault) : null));

    public NodeQuality Summary()
    {
        Dictionary<Fault, int> counts = range.Times.Select(FaultAt).Where(fault => fault != Fault.None).CountBy(fault => fault).ToDictionary();
        (int bad, int missing) = (counts.Values.Sum(), counts.GetValueOrDefault(Fault.Gap));
        return new NodeQuality(
            node.Id, node.Name, range.Length, bad - missing, missing, Math.Round(bad / (double)Math.Max(1, range.Length), 6), bad == 0 ? null : EnumNames.Of(counts.MaxBy(count => count.Value).Key));
    }

    /// <summary>Newest first.</summary>
    public IEnumerable<FlagEpisode> Episodes()
    {
        for (HalfHour end = range.End, start; end > range.Start; end = start)
        {
            (Fault fault, string? state, string? by) = Standing(end - 1);
            for (start = end - 1; start > range.Start && Standing(start - 1) == (fault, state, by);)
            {
                start--;
            }

            if (state is not null)
            {
                yield return new FlagEpisode(Wire.Time(start), Wire.Time(end), fault == Fault.None ? null : EnumNames.Of(fault), state, Reason(fault, new HalfHourRange(start, end)), by);
            }
        }
    }

    private Fault FaultAt(HalfHour time) => double.IsNaN(raw[time]) ? Fault.Gap : observed[time].Fault;

    private double Used(HalfHour time) => observed[time].Fault == Fault.None ? raw[time] : node.IsGenerator ? observed[time].Generation : observed[time].Net;

    private (Fault, string?, string?) Standing(HalfHour time) => (FaultAt(time), rulings.LastOrDefault(stored => stored.Ruling.Range.Contains(time))) switch
    {
        (Fault.Gap, _) => (Fault.Gap, "missing", null),
        (Fault.None, { Ruling.Verdict: Verdict.Undo } ruling) => (Fault.None, "undone", ruling.By),
        (Fault.None, _) => default,
        (var fault, { Ruling.Verdict: Verdict.Confirm } ruling) => (fault, "confirmed", ruling.By),
        (var fault, _) => (fault, observed[time].Has(Quality.Repaired) ? "repaired" : "suspect", null),
    };

    private string Reason(Fault fault, HalfHourRange episode)
    {
        (double read, double used) = (episode.Times.Average(time => raw[time]), episode.Times.Average(Used));
        string expected = observed[episode.Start].Has(Quality.Repaired) && !double.IsNaN(used) ? $", where about {used:0.00} MW was expected" : "";
        string shift = expected.Length > 0 ? $"{(read > used ? "up" : "down")} by {Math.Abs(read - used):0.00} MW" : "abruptly";
        return fault switch
        {
            Fault.Spike => $"Jumped to {read:0.00} MW{expected}.",
            Fault.Zero => $"Read zero, or jitter around it{expected}.",
            Fault.Stuck => $"Stayed at {read:0.00} MW, where the load should have moved.",
            Fault.StraightLine => $"Ran in a straight line from {raw[episode.Start]:0.00} to {raw[episode.End - 1]:0.00} MW, as a filled gap does.",
            Fault.SignFlip => $"Had the wrong sign, at {read:0.00} MW{expected}.",
            Fault.Step => $"Stepped {shift}, as switching causes. A step that lasts becomes the new normal.",
            Fault.Transfer => $"Stepped {shift} as a neighbour stepped the other way.",
            Fault.Gap => "No reading arrived.",
            Fault.Marked => $"Marked as faulty, at {read:0.00} MW{expected}.",
            _ => "Ruled to be real, so the readings stand as they were sent.",
        };
    }
}

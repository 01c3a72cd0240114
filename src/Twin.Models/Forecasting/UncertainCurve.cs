namespace Twin.Models;

/// <summary>One model's forecast of demand or of generation in MW, with how it may miss.</summary>
/// <param name="Detail">Only the best forecast has it.</param>
internal sealed record UncertainCurve(Series Mw, ErrorSamples Errors, CurveDetail? Detail = null)
{
    /// <summary>Null for no parts. Outside its own range a part repeats its nearest day.</summary>
    public static UncertainCurve? Sum(IEnumerable<UncertainCurve?> curves, HalfHourRange range) => curves.OfType<UncertainCurve>().ToArray() switch
    {
        [] => null,
        [var only] when only.Mw.Range == range => only,
        var parts => new UncertainCurve(
            SeriesExtensions.Total(range, parts.Select(part => part.Mw)),
            ErrorSamples.Sum(parts.Select(part => part.Errors), range)!,
            CurveDetail.Sum([.. parts.Select(part => part.Detail).OfType<CurveDetail>()], range)),
    };

    public static UncertainCurve Read(BinaryReader reader) => new(reader.ReadSeries(), ErrorSamples.Read(reader), reader.ReadOptional(CurveDetail.Read));

    public void Write(BinaryWriter writer)
    {
        writer.Write(Mw);
        Errors.Write(writer);
        writer.WriteOptional(Detail, detail => detail.Write(writer));
    }
}

/// <summary>What lies behind a curve, in MW and with the curve's sign. It adds up the network as the curve does.</summary>
/// <param name="SingleRunShift">What the curve would gain on the single run's weather alone. Empty without members.</param>
internal sealed record CurveDetail(Explanation Explanation, Series SingleRunShift, MemberSpread? Members)
{
    // Rounded as they are stored, so that a stored copy sums exactly like its original.
    public Explanation Explanation { get; } = Explanation.From([.. Explanation.Parts.Select(ErrorSamples.Compact)]);

    public Series SingleRunShift { get; } = ErrorSamples.Compact(SingleRunShift);

    public static CurveDetail? Sum(CurveDetail[] parts, HalfHourRange range)
    {
        MemberSpread? members = MemberSpread.Sum([.. parts.Select(part => part.Members).OfType<MemberSpread>()], range);
        return parts.Length == 0 ? null : new CurveDetail(
            Explanation.From([.. parts[0].Explanation.Parts.Select((_, i) => SeriesExtensions.Total(range, parts.Select(part => part.Explanation.Parts[i])))]),
            members is null ? Series.Empty : SeriesExtensions.SumOfKnown(range, parts.Select(part => part.SingleRunShift)),
            members);
    }

    public static CurveDetail Read(BinaryReader reader) =>
        new(Explanation.From(reader.ReadList(reader.ReadCompactSeries)), reader.ReadCompactSeries(), reader.ReadOptional(MemberSpread.Read));

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(Explanation.Parts, writer.WriteCompact);
        writer.WriteCompact(SingleRunShift);
        writer.WriteOptional(Members, members => members.Write(writer));
    }
}

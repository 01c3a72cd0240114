using Twin.Models;

namespace Twin.Host;

/// <param name="Day">The reserve runs from 05:00 local time on this day to 05:00 on the next.</param>
/// <param name="Issued">The run knew nothing from after this.</param>
/// <param name="Revision">From 1. A run that lacked an input is made again when it comes, and the earlier is kept.</param>
/// <param name="Provisional">An input was late.</param>
/// <param name="Parts">The parts of the error that the reserve covers.</param>
/// <param name="AbsentParts">Those for which there was no data, and which it does not cover.</param>
/// <param name="Points">By risk level, lead time and time.</param>
internal sealed record ReserveReply(
    string Node, DateOnly Day, DateTime Issued, int Revision, bool Provisional, DateTime TrainedUntil, bool Simulated, string[] Parts, string[] AbsentParts, string[] Notes, IReadOnlyList<ReservePoint> Points) : ITabular
{
    IEnumerable<object> ITabular.Rows => Points;

    public static ReserveReply Of(string node, StoredRun stored, IReadOnlyList<int> leads, double[] levels, bool simulated)
    {
        ReserveRun run = stored.Run;
        return new ReserveReply(
            node, stored.Day, Wire.Time(run.Issued), stored.Revision, run.Late.Length > 0, Wire.Time(run.TrainedUntil), simulated, run.UsedParts(), run.AbsentParts(), [.. levels.SelectMany(run.Notes).Distinct()],
            [.. from level in levels from lead in leads from time in run.Range.Times select ReservePoint.Of(run, lead, time, level)]);
    }
}

/// <param name="Risk">The positive reserve is this quantile of the error, and the negative its mirror.</param>
/// <param name="NegativeMw">Signed as the error is, so it is usually below zero.</param>
/// <param name="ContingencyPositiveMw">The reserve less that at a lead time of four hours.</param>
internal sealed record ReservePoint(
    DateTime Time, int LeadHours, double Risk, double? PositiveMw, double? NegativeMw, double? ContingencyPositiveMw, double? ContingencyNegativeMw, double? ConstantPositiveMw, double? ConstantNegativeMw)
{
    public static ReservePoint Of(ReserveRun run, int lead, HalfHour time, double level) => new(
        Wire.Time(time), lead, level, Wire.Mw(run.At(lead).Positive.At(time, level)), Wire.Mw(run.At(lead).Negative.At(time, level)),
        Wire.Mw(run.Contingency(lead, ReserveSide.Positive, time, level)), Wire.Mw(run.Contingency(lead, ReserveSide.Negative, time, level)),
        Wire.Mw(run.At(lead).Positive.Constant(level)), Wire.Mw(run.At(lead).Negative.Constant(level)));
}

/// <param name="Name">A feature, or base, drift, calibration, least-spread, blend, guard or constant.</param>
/// <param name="Value">The feature's value. Null for a line that is no feature, and for a feature that was absent.</param>
internal sealed record ExplanationLine(string Name, string Label, double? Value, double? Mw);

/// <param name="Lines">They add up to <paramref name="Mw"/>.</param>
internal sealed record SideExplanation(double? Mw, IReadOnlyList<ExplanationLine> Lines)
{
    public static SideExplanation Of(SideReserve reserve, HalfHour time, double level) =>
        new(Wire.Mw(reserve.At(time, level)), reserve.Explain(time, level).ConvertAll(line => new ExplanationLine(line.Name, line.Label, Wire.Mw(line.Value), Wire.Mw(line.Mw))));
}

internal sealed record ReserveExplanationReply(string Node, DateTime Time, int LeadHours, double Risk, SideExplanation Positive, SideExplanation Negative);

internal sealed record ShortNoticePoint(DateTime Time, double? PositiveMw, double? NegativeMw, double? DayAheadPositiveMw, double? DayAheadNegativeMw);

/// <param name="LatestError">The half-hour whose error the correction starts from. Null where none is recent enough, so that the day-ahead reserve stands.</param>
internal sealed record ShortNoticeReply(string Node, int LeadHours, double Risk, DateTime? LatestError, IReadOnlyList<ShortNoticePoint> Points) : ITabular
{
    IEnumerable<object> ITabular.Rows => Points;
}

/// <param name="Scores">By side, group and method. Exceeded is a share of the half-hours, and an event is an unbroken run of them.</param>
internal sealed record EvaluationReply(string Node, int LeadHours, double Risk, bool Simulated, IReadOnlyList<ReserveScore> Scores) : ITabular
{
    IEnumerable<object> ITabular.Rows => Scores;
}

internal sealed record PendingReply(string Detail);

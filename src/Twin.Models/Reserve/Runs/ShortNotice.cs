namespace Twin.Models;

/// <summary>Corrects a reserve that was set the day before by the latest error, since errors come in runs.</summary>
internal sealed class ShortNotice
{
    private readonly Dictionary<ReserveSide, double> scores = [];

    /// <param name="runs">Those that cover the last few hours.</param>
    public ShortNotice(IEnumerable<ReserveRun> runs, ReserveInputs inputs, int lead, HalfHour now)
    {
        var screen = new InputScreen(inputs);
        foreach (ReserveRun run in runs)
        {
            foreach (HalfHour time in run.Range.Intersect(new HalfHourRange(now - LeadModel.ShortNoticeHalfHours, now)).Times.Where(time => !screen.HasFaultyOutturn(time)))
            {
                double Score(ReserveSide side) => run.At(lead).On(side).Score(time, inputs.Total(run.Parts, lead, side, HalfHourRange.Of(time, 1))[time]);
                if (double.IsFinite(Score(ReserveSide.Positive) + Score(ReserveSide.Negative)))
                {
                    (LatestError, scores[ReserveSide.Positive], scores[ReserveSide.Negative]) = (time, Score(ReserveSide.Positive), Score(ReserveSide.Negative));
                }
            }
        }
    }

    /// <summary>Null where no error of the last four hours is known.</summary>
    public HalfHour? LatestError { get; }

    public double At(SideReserve reserve, HalfHour time, double level) => LatestError is { } latest ? reserve.Corrected(time, level, scores[reserve.Side], time - latest) : reserve.At(time, level);
}

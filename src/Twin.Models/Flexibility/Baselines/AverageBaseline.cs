namespace Twin.Models;

/// <summary>A baseline that is the plain mean of some past days, half-hour by half-hour.</summary>
internal abstract class AverageBaseline(BaselineDay[] history, BaselineDay[] ahead) : BaselineEstimator(history, ahead)
{
    public sealed override UnitBaseline Estimate(Series kwh, List<BaselinePart>? parts)
    {
        if (Fault(kwh) is { } fault)
        {
            return UnitBaseline.Without(fault);
        }

        using MeterDays meter = Read(kwh);
        var baseline = new Series(Range.Start, Average(meter, out int[] firstChosen));
        if (firstChosen.Length == 0)
        {
            return UnitBaseline.TooLittleHistory(Lack(Ahead[0]));
        }

        parts?.Add(new BaselinePart(
            "Your usual use", $"{Method(Ahead[0])} For {Ahead[0].Date:d MMMM} the days are {string.Join(", ", firstChosen.Order().Select(day => $"{History[day].Date:d MMM}"))}.", baseline));
        return new UnitBaseline(baseline, null);
    }

    protected virtual string? Fault(Series kwh) => MeterFaults.Stuck(History, kwh);

    protected virtual MeterDays Read(Series kwh) => MeterDays.Repaired(History, kwh);

    /// <summary>The places in the history of the days to average; none where there are too few.</summary>
    protected abstract int[] Choose(MeterDays meter, BaselineDay day);

    /// <summary>The half-hour of a past day that a period of this day draws on.</summary>
    protected virtual int SlotOf(BaselineDay day, int period) => day.SlotOf(period);

    /// <summary>How the days are chosen, as a sentence.</summary>
    protected abstract string Method(BaselineDay day);

    /// <summary>Why no days were chosen.</summary>
    protected abstract string Lack(BaselineDay day);

    private double[] Average(MeterDays meter, out int[] firstChosen)
    {
        (double[] kwh, firstChosen) = (new double[Range.Length], []);
        Span<double> sum = stackalloc double[HalfHour.PerDay];
        foreach (BaselineDay day in Ahead)
        {
            int[] chosen = Choose(meter, day);
            firstChosen = day == Ahead[0] ? chosen : firstChosen;
            sum.Clear();
            foreach (int past in chosen)
            {
                DayRows.Add(sum, 1, meter[past]);
            }

            for (int period = 0; period < day.Range.Length; period++)
            {
                kwh[day.Range.Start - Range.Start + period] = chosen.Length == 0 ? double.NaN : sum[SlotOf(day, period)] / chosen.Length;
            }
        }

        return kwh;
    }
}

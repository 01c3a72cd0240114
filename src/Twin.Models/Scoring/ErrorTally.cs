namespace Twin.Models;

/// <summary>The sums from which a forecast's scores follow, in MW. Tallies of different days add. The layout is stored.</summary>
/// <param name="Signed">Forecast minus actual.</param>
/// <param name="Banded">The half-hours that had quantiles.</param>
/// <param name="Largest">The largest actual flow, in either direction.</param>
/// <param name="PeakDays">The days whole enough for their peak to be scored.</param>
internal readonly record struct ErrorTally(
    float Count, float Absolute, float Squared, float Signed, float RelativeCount, float Relative, float Banded, float Pinball, float Covered, float Largest, float PeakDays, float PeakMiss)
{
    /// <summary>MAPE leaves out smaller flows, where it says more about the flow than about the forecast.</summary>
    public const double LeastMapeMw = 0.5;

    private const int FewestForAPeak = 40, Lower90 = 1, Upper90 = 7;

    /// <summary>Per cent, like <see cref="MapeStar"/>. Any score that is undefined is NaN.</summary>
    public double Mape => 100.0 * Relative / RelativeCount;

    public double MaeMw => (double)Absolute / Count;

    public double RmseMw => Math.Sqrt((double)Squared / Count);

    public double BiasMw => (double)Signed / Count;

    /// <summary>The mean over the quantiles.</summary>
    public double PinballMw => (double)Pinball / Banded;

    /// <summary>The share from q05 to q95.</summary>
    public double Coverage => (double)Covered / Banded;

    /// <summary>The mean distance between a day's largest forecast flow and its largest actual one.</summary>
    public double PeakErrorMw => (double)PeakMiss / PeakDays;

    public static ErrorTally operator +(ErrorTally a, ErrorTally b) => new(
        a.Count + b.Count, a.Absolute + b.Absolute, a.Squared + b.Squared, a.Signed + b.Signed, a.RelativeCount + b.RelativeCount, a.Relative + b.Relative,
        a.Banded + b.Banded, a.Pinball + b.Pinball, a.Covered + b.Covered, Math.Max(a.Largest, b.Largest), a.PeakDays + b.PeakDays, a.PeakMiss + b.PeakMiss);

    public static ErrorTally Sum(IEnumerable<ErrorTally> tallies) => tallies.Aggregate(default(ErrorTally), (sum, tally) => sum + tally);

    /// <summary>Over the half-hours of one day in which both are known.</summary>
    public static ErrorTally OfDay(Series actual, Func<HalfHour, double> forecast, Quantiles? bands)
    {
        double count = 0, absolute = 0, squared = 0, signed = 0, relativeCount = 0, relative = 0, pinball = 0, covered = 0, largest = 0, largestForecast = 0;
        for (HalfHour time = actual.Start; time < actual.Range.End; time++)
        {
            double real = actual[time], expected = forecast(time), error = expected - real;
            if (double.IsNaN(error))
            {
                continue;
            }

            (count, absolute, squared, signed) = (count + 1, absolute + Math.Abs(error), squared + (error * error), signed + error);
            (relativeCount, relative) = Math.Abs(real) > LeastMapeMw ? (relativeCount + 1, relative + Math.Abs(error / real)) : (relativeCount, relative);
            (largest, largestForecast) = (Math.Max(largest, Math.Abs(real)), Math.Max(largestForecast, Math.Abs(expected)));
            if (bands is not null)
            {
                // A stored band has seven digits, so a flow that sits on its edge, as at full output, must not fall outside by rounding.
                covered += (float)real >= (float)bands[Lower90][time] && (float)real <= (float)bands[Upper90][time] ? 1 : 0;
                for (int level = 0; level < Quantiles.Levels.Count; level++)
                {
                    pinball += Sample.Pinball(real, bands[level][time], Quantiles.Levels[level]) / Quantiles.Levels.Count;
                }
            }
        }

        bool whole = count >= FewestForAPeak;
        return new ErrorTally(
            (float)count, (float)absolute, (float)squared, (float)signed, (float)relativeCount, (float)relative, bands is null ? 0 : (float)count, (float)pinball, (float)covered,
            (float)largest, whole ? 1 : 0, whole ? (float)Math.Abs(largestForecast - largest) : 0);
    }

    /// <summary>The mean error against a generator's capacity, or else against the largest flow of the period.</summary>
    public double MapeStar(Node node) => (node is { IsGenerator: true, CapacityMw: > 0 and var capacity } ? capacity : Largest) is > 0 and var size ? 100 * MaeMw / size : double.NaN;
}

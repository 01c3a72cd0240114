namespace Twin.Models;

/// <summary>The two adaptive experts. They keep no state, so a reading that is revised or repaired counts as it now stands.</summary>
internal sealed class Adaptation
{
    private const double HalfLifeDays = 14;

    /// <summary>In median misses. Faults are flagged before they get here, so only the wildest rows are weighed down.</summary>
    private const double OutlierLimit = 10;

    private const double OfLastHours = 0.3, OfLastDay = 0.7, OfYesterdaysShape = 0.5;
    private const int LastHours = 8, FadingHalfLifeDays = 4, PersistenceLag = 6;

    private readonly Subject subject;
    private readonly Series misses;
    private readonly HalfHour? last;
    private readonly double firstCorrelation, decay;

    /// <param name="curve">What is adapted, over the rows of the columns.</param>
    /// <param name="proportional">Whether errors grow with the curve, as those of a generator's output do.</param>
    public Adaptation(Subject subject, Series curve, IReadOnlyList<RidgeTerm> terms, double[][] columns, bool proportional)
    {
        this.subject = subject;
        Series residuals = subject.Observed.Slice(curve.Range).Minus(curve);
        last = residuals.LastKnown();
        double limit = OutlierLimit * Sample.RoughMedian(residuals.Map(Math.Abs).Values), fade = -1 / (HalfLifeDays * HalfHour.PerDay);
        Series weights = Series.From(curve.Range, time => double.IsNaN(residuals[time]) ? 0
            : subject.Trust(time) * double.Exp2(fade * (subject.Context.Issued - time)) * (Math.Abs(residuals[time]) > limit && limit > 0 ? limit / Math.Abs(residuals[time]) : 1));
        int wanted = (last ?? subject.Context.Issued).PlusDays(-14) - curve.Start;
        double[] shift = RidgeFitter.Fit(terms, columns, residuals.Values.ToArray(), weights.Values.ToArray()).Predict(columns, curve.Length, row => row >= wanted);
        Series adapted = Series.From(curve.Range, time => curve[time] + shift[time - curve.Start]);
        misses = subject.Observed.Within(curve.Range).Minus(adapted);
        Adaptive = adapted.Slice(subject.Context.Horizon);
        Persistent = last is { } end ? CarryForward(end + 1, proportional ? adapted : null) : Adaptive;

        firstCorrelation = Math.Max(0, Autocorrelation(1));
        decay = firstCorrelation > 0 ? Math.Min(0.95, Math.Pow(Math.Max(0, Autocorrelation(PersistenceLag)) / firstCorrelation, 1.0 / (PersistenceLag - 1))) : 0;
    }

    public Series Adaptive { get; }

    public Series Persistent { get; }

    /// <summary>The share of the last reading's surprise that is still to be expected at the time.</summary>
    public double Memory(HalfHour time) => last is { } at ? subject.Trust(at) * firstCorrelation * Math.Pow(decay, time - at - 1) : 0;

    /// <summary>The forecast bent to start from the last reading.</summary>
    public Series Anchored(Series forecast)
    {
        double surprise = last is { } at ? subject.Observed[at] - subject.Modelled[at] - (forecast[forecast.Start] - subject.Modelled[forecast.Start]) : 0;
        return Series.From(forecast.Range, time => forecast[time] + (Memory(time) * surprise));
    }

    private Series CarryForward(HalfHour end, Series? size)
    {
        // Rows that are missing or doubtful count as no miss.
        double MeanMiss(HalfHour from, HalfHour to)
        {
            double sum = 0, weight = 0;
            for (HalfHour time = from; time < to; time++)
            {
                bool known = !double.IsNaN(misses[time]);
                double carrier = size is null ? 1 : size[time];
                (sum, weight) = (sum + (known ? subject.Trust(time) * misses[time] : 0), weight + (double.IsNaN(carrier) ? 0 : carrier));
            }

            return sum / Math.Max(weight, 0.05 * (to - from));
        }

        double fading = double.Exp2(-(double)Math.Max(0, subject.Context.LearnsUntil - end) / (FadingHalfLifeDays * HalfHour.PerDay));
        if (size is not null)
        {
            double gain = fading * MeanMiss(end.PlusDays(-2), end);
            return Adaptive.Map(value => value * (1 + gain));
        }

        double day = MeanMiss(end.PlusDays(-1), end), level = (OfLastHours * MeanMiss(end - LastHours, end)) + (OfLastDay * day);
        Series shape = Series.From(new HalfHourRange(end.PlusDays(-1), end), time => MeanMiss(time - 2, HalfHour.Min(end, time + 3)) - day);
        return Series.From(Adaptive.Range, time => Adaptive[time] + (fading * (level + (OfYesterdaysShape * shape.NearestDay(time)))));
    }

    private double Autocorrelation(int lag)
    {
        double product = 0, square = 0;
        ReadOnlySpan<double> values = misses.Values;
        for (int i = lag; i < values.Length; i++)
        {
            (double a, double b) = (values[i], values[i - lag]);
            (product, square) = double.IsNaN(a + b) ? (product, square) : (product + (a * b), square + (((a * a) + (b * b)) / 2));
        }

        return square > 0 ? product / square : 0;
    }
}

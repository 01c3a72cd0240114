namespace Twin.Models;

/// <summary>What the best forecast has learned of its own errors, in the subject's units. Immutable.</summary>
/// <param name="Samples">Day-ahead errors, each over the size that was expected of it.</param>
/// <param name="LogStretch">For each tracked lead, the logarithm of the factor that keeps its 90% band at 90%.</param>
/// <param name="DaysScored">For each tracked lead.</param>
internal sealed record Calibration(ScaleModel Scale, Series Samples, double[] LogStretch, int[] DaysScored)
{
    private const double Missed = 0.1, LargestSample = 30, MostLogStretch = 2;

    /// <summary>The blend gains most at short leads, so its errors grow faster than those of the simpler forecast that it begins from.</summary>
    private const double FirstStretchADay = 0.015;

    /// <summary>A stretch moves fast while it has seen little, and then settles to following about a month.</summary>
    private const double FirstGain = 0.5, LastGain = 0.13, SettlingDays = 15;

    /// <summary>Null where the simpler forecast has too few measured errors to begin from.</summary>
    public static Calibration? Start(Subject subject)
    {
        Series errors = subject.PastErrors.Within(subject.Modelled.Range);
        Series forecast = Series.From(errors.Range, time => subject.Observed[time] - errors[time]);
        var all = new Outturn(subject, forecast, Series.Constant(errors.Range, 1));
        if (all.Rows.Length < HalfHour.PerDay)
        {
            return null;
        }

        ScaleModel scale = all.Rows.GroupBy(row => row.Time.UtcDay).Aggregate(
            ScaleModel.Start(Math.Max(subject.LeastError, all.Rows.Average(row => Math.Abs(row.Error)))),
            (model, day) => model.After(day.Select(row => (row.Conditions, row.Error)), subject.LeastError));
        return new Calibration(scale, ErrorSamples.Compact(all.Standardised(scale)), [.. Leads.Days.Select(day => FirstStretchADay * (day - 1))], new int[Leads.Count]);
    }

    public static Calibration Read(BinaryReader reader) => new(ScaleModel.Read(reader), reader.ReadCompactSeries(), reader.ReadArray<double>(), reader.ReadArray<int>());

    /// <summary>The calibration after the forecasts of one day, made at different leads, have met their outturn.</summary>
    public Calibration After(IEnumerable<PendingDay> forecasts, Subject subject)
    {
        Func<double, double> offsetAt = ErrorSamples.OffsetsOf(Samples);
        (double low, double high) = (offsetAt(Missed / 2), offsetAt(1 - (Missed / 2)));
        Calibration next = this with { LogStretch = [.. LogStretch], DaysScored = [.. DaysScored] };
        foreach (PendingDay pending in forecasts)
        {
            var outturn = new Outturn(subject, pending.Best, pending.Growth);
            Series samples = outturn.Standardised(Scale);
            if (outturn.Rows.Length == 0)
            {
                continue;
            }

            double stretch = Math.Exp(LogStretch[pending.Lead]), gain = LastGain + ((FirstGain - LastGain) * Math.Exp(-next.DaysScored[pending.Lead]++ / SettlingDays));
            double missed = Sample.Known(samples.Values).Average(sample => sample < stretch * low || sample > stretch * high ? 1 : 0);
            next.LogStretch[pending.Lead] = high > low ? Math.Clamp(LogStretch[pending.Lead] + (gain * (missed - Missed)), -MostLogStretch, MostLogStretch) : 0;
            if (pending.Lead == Leads.DayAhead)
            {
                next = next with
                {
                    Samples = ErrorHistory.Extend(Samples, samples),
                    Scale = Scale.After(outturn.Rows.Select(row => (row.Conditions, row.Error)), subject.LeastError),
                };
            }
        }

        return next;
    }

    /// <summary>The size and skew of a day-ahead error at each time of the forecast.</summary>
    public (Series Scale, Series Skew) Expect(Subject subject, Series forecast)
    {
        double[] scale = new double[forecast.Length], skew = new double[forecast.Length];
        for (int i = 0; i < scale.Length; i++)
        {
            (double shape, double[] conditions) = subject.ConditionsAt(forecast.Start + i, forecast.Values[i]);
            (scale[i], skew[i]) = Scale.At(conditions);
            scale[i] *= shape;
        }

        return (new Series(forecast.Start, scale), new Series(forecast.Start, skew));
    }

    /// <param name="lead">In half-hours.</param>
    public double StretchAt(int lead) => Math.Exp(Leads.Interpolate(lead, tracked => LogStretch[tracked]));

    public void Write(BinaryWriter writer)
    {
        Scale.Write(writer);
        writer.WriteCompact(Samples);
        writer.WriteArray<double>(LogStretch);
        writer.WriteArray<int>(DaysScored);
    }

    /// <summary>A forecast's errors, over the subject's fixed shape and the growth with lead that was expected.</summary>
    private sealed class Outturn(Subject subject, Series forecast, Series growth)
    {
        public (HalfHour Time, double[] Conditions, double Error)[] Rows { get; } = [..
            from time in forecast.Range.Times
            where !double.IsNaN(subject.Observed[time] - forecast[time])
            let at = subject.ConditionsAt(time, forecast[time])
            where at.Shape > 0
            select (time, at.Conditions, (subject.Observed[time] - forecast[time]) / (at.Shape * growth[time]))];

        public Series Standardised(ScaleModel model)
        {
            double[] samples = Series.Missing(forecast.Length);
            foreach ((HalfHour time, double[] conditions, double error) in Rows)
            {
                (double scale, double skew) = model.At(conditions);
                samples[time - forecast.Start] = Math.Clamp(error / (scale * (1 + (Math.Sign(error) * skew))), -LargestSample, LargestSample);
            }

            return new Series(forecast.Start, samples);
        }
    }
}

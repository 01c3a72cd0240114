namespace Twin.Models;

/// <summary>A linear regression of each unit on its own last month and on the weather, fitted afresh for each day.</summary>
internal sealed class RegressionBaseline(BaselineDay[] history, BaselineDay[] ahead, SiteWeather site) : BaselineEstimator(history, ahead)
{
    public const int FewestDays = 5;

    private const int MostFittedDays = 56;
    private const double LeastSizeKwh = 1e-12;

    // A unit that changes from day to day by less than this share of its size is expected to follow the weather less.
    private const double SteadyShare = 0.05;

    private readonly double[][] weather = BaselineWeather.Of(history, ahead, site);

    public override UnitBaseline Estimate(Series kwh, List<BaselinePart>? parts)
    {
        if (MeterFaults.Any(History, kwh) is { } fault)
        {
            return UnitBaseline.Without(fault);
        }

        using var meter = MeterDays.Repaired(History, kwh);
        if (meter.Usable.Count < FewestDays)
        {
            return UnitBaseline.TooLittleHistory($"it takes {FewestDays} days with readings and no event, and the last {History.Length} days hold {meter.Usable.Count}");
        }

        (double size, double lowest, double highest) = Extent(meter);
        var features = new BaselineFeatures(History, weather, meter, Math.Clamp(Variation(meter) / SteadyShare, LeastSizeKwh, size));
        double[] coefficients = Fit(meter, features, size), total = new double[Range.Length];
        double[][]? shares = parts is null ? null : [.. BaselineTerms.Parts.Select(_ => new double[Range.Length])];
        for (int day = 0; day < Ahead.Length; day++)
        {
            features.Build(Ahead[day], History.Length + day);
            AddParts(Ahead[day], features, coefficients, total, shares);
        }

        // A unit that has never exported is not expected to, and nor is one that has only exported expected to import.
        (double floor, double ceiling) = (lowest < 0 ? double.NegativeInfinity : 0, highest > 0 ? double.PositiveInfinity : 0);
        var unlimited = new Series(Range.Start, total);
        Series baseline = unlimited.Map(value => Math.Clamp(value, floor, ceiling));
        parts?.AddRange(BaselineTerms.Parts.Zip(shares!, (part, share) => new BaselinePart(part.Name, part.Meaning, new Series(Range.Start, share))));
        if (parts is not null && !baseline.SameAs(unlimited))
        {
            parts.Add(new BaselinePart("Stopping at zero", "Your meter has only run one way, so the baseline does not go past zero.", baseline.Minus(unlimited)));
        }

        return new UnitBaseline(baseline, null);
    }

    private static (double Size, double Lowest, double Highest) Extent(MeterDays meter)
    {
        (double sum, double lowest, double highest) = (0, 0, 0);
        foreach (int day in meter.Usable)
        {
            (double low, double high) = DayRows.Extremes(meter[day]);
            (sum, lowest, highest) = (sum + (low < 0 ? Sample.MeanAbsolute(meter[day]) : DayRows.Mean(meter[day])), Math.Min(lowest, low), Math.Max(highest, high));
        }

        return (Math.Max(LeastSizeKwh, sum / meter.Usable.Count), lowest, highest);
    }

    /// <summary>The root mean square of the change from each usable day to the next.</summary>
    private static double Variation(MeterDays meter)
    {
        Span<double> change = stackalloc double[DayRows.Width];
        double squares = 0;
        for (int i = 1; i < meter.Usable.Count; i++)
        {
            DayRows.Mix(change, 1, meter[meter.Usable[i]], -1, meter[meter.Usable[i - 1]]);
            squares += VectorKernels.Dot(ref change[0], ref change[0], change.Length);
        }

        return Math.Sqrt(squares / DayRows.Width / (meter.Usable.Count - 1));
    }

    /// <summary>Each fitted day is explained by the days before it. The features are left at the end of the history.</summary>
    private double[] Fit(MeterDays meter, BaselineFeatures features, double size)
    {
        var fit = new BaselineFit(size);
        for (int i = 0; i < meter.Usable.Count; i++)
        {
            if (i >= Math.Max(FewestDays, meter.Usable.Count - MostFittedDays))
            {
                int day = meter.Usable[i];
                features.Build(History[day], day);
                fit.Add(features, meter[day]);
            }

            features.Advance();
        }

        return fit.Solve();
    }

    private void AddParts(BaselineDay day, BaselineFeatures features, double[] coefficients, double[] total, double[][]? shares)
    {
        Span<double> kwh = stackalloc double[DayRows.Width];
        features.Usual.CopyTo(kwh);
        BaselineTerm term = 0;
        for (int part = 0; part < BaselineTerms.Parts.Length; part++)
        {
            for (; term <= BaselineTerms.Parts[part].Last; term++)
            {
                DayRows.Add(kwh, coefficients[(int)term], features[term]);
            }

            for (int period = 0, at = day.Range.Start - Range.Start; period < day.Range.Length; period++, at++)
            {
                total[at] += kwh[day.SlotOf(period)];
                shares?[part][at] = kwh[day.SlotOf(period)];
            }

            kwh.Clear();
        }
    }
}

namespace Twin.Models;

/// <summary>Joins a metered parent's own forecast with its children's and the remainder's.</summary>
internal static class Reconciliation
{
    /// <summary>A few weeks of errors tell the better of two like forecasts only roughly, so the weight is drawn toward a half.</summary>
    private const double Shrinkage = 0.05;

    /// <summary>The mix of the two that has had the least error variance.</summary>
    public static UncertainCurve Combine(UncertainCurve direct, UncertainCurve bottomUp)
    {
        double own = ErrorSamples.Covariance(direct.Errors, direct.Errors), summed = ErrorSamples.Covariance(bottomUp.Errors, bottomUp.Errors);
        double shared = ErrorSamples.Covariance(direct.Errors, bottomUp.Errors), pull = Shrinkage * Math.Min(own, summed);
        double weight = (summed - shared + pull) / (own + summed - (2 * shared) + (2 * pull)) is var best and not double.NaN ? Math.Clamp(best, 0, 1) : 0.5;
        return direct with
        {
            Mw = Series.From(direct.Mw.Range, time => double.Lerp(bottomUp.Mw[time], direct.Mw[time], weight)),
            Errors = weight == 1 ? direct.Errors : weight == 0 ? bottomUp.Errors
                : ErrorSamples.Sum([direct.Errors.Times(_ => weight), bottomUp.Errors.Times(_ => 1 - weight)], direct.Mw.Range)!,
        };
    }
}

namespace Twin.Models;

/// <summary>
/// The model of one lead time and side. Trees give the median of what the drift leaves and the distance to its 90% quantile.
/// The far tail has too few errors for trees, so it is a multiple of that distance, measured out of sample.
/// </summary>
/// <param name="Lowest">With <paramref name="Highest"/>, the bounds to which a wild error is cut.</param>
internal sealed record LeadModel(double Lowest, double Highest, QuantileTrees Centre, QuantileTrees Spread, Calibrated Calibrated)
{
    public const int ShortNoticeHalfHours = 8;

    private const double SpreadLevel = 0.9, BlendLevel = 0.99, LeastSpreadShare = 0.5;
    private const int MostRows = 9000, Folds = 4;

    /// <param name="errors">Over the conditions' range, without faults, and signed so that the risk is in the upper tail.</param>
    /// <param name="like">Another lead time's model, whose features and shapes are taken over. Null searches for them.</param>
    public static LeadModel Train(ReserveConditions conditions, double[] errors, LeadModel? like)
    {
        double[] sorted = Sample.Sorted(errors);
        (double low, double high) = (Sample.Quantile(sorted, 0.01), Sample.Quantile(sorted, 0.99));
        QuantileTrees none = new([], default, [], 0, Model: null);
        var plain = new LeadModel(low - (2 * (high - low)), high + (2 * (high - low)), none, none, new Calibrated(sorted.Length, new TailTable([]), Tail: null, 0, 0, []));
        ErrorRows rows = plain.RowsOf(conditions, errors);
        int[] usable = [.. Enumerable.Range(0, errors.Length).Where(row => !double.IsNaN(errors[row]) && !rows.IsStale[row])];
        plain = plain with { Calibrated = plain.Calibrated with { Constant = TailTable.Observed(rows.Errors) } };
        return sorted.Length < Calibrated.FewestErrors || 2 * usable.Length < Calibrated.FewestErrors || high == low ? plain : plain.Fitted(rows, usable, like);
    }

    public ErrorRows RowsOf(ReserveConditions conditions, double[] errors) => new(conditions, Array.ConvertAll(errors, error => Highest > Lowest ? Math.Clamp(error, Lowest, Highest) : error));

    private LeadModel Fitted(ErrorRows rows, int[] usable, LeadModel? like)
    {
        double[][] columns = rows.Columns;
        double[] Beyond(QuantileTrees centre, int[] some)
        {
            double[] left = Series.Missing(rows.Errors.Length);
            foreach ((int row, double middle) in some.Zip(centre.Predict(columns, some)))
            {
                left[row] = rows.Departures[row] - middle;
            }

            return left;
        }

        // Neighbouring errors are much alike, so little is lost by leaving most out.
        int[] thinned = Sample.Thinned(usable, Math.Min(MostRows, usable.Length / 2));
        (ReserveFeature[] centreFeatures, TreeShape centreShape) = like is null ? new TreeSearch(columns, rows.Departures, thinned, 0.5).Run() : (like.Centre.Features, like.Centre.Shape);
        QuantileTrees FitCentre(int[] some) => QuantileTrees.Fit(columns, rows.Departures, some, 0.5, centreFeatures, centreShape);
        QuantileTrees centre = FitCentre(thinned);
        double[] beyond = Beyond(centre, thinned);
        (ReserveFeature[] features, TreeShape shape) = like is null ? new TreeSearch(columns, beyond, thinned, SpreadLevel).Run() : (like.Spread.Features, like.Spread.Shape);
        double leastSpread = Math.Max(LeastSpreadShare * Sample.Quantile(Sample.Sorted(beyond), SpreadLevel), 1e-3 * (Highest - Lowest));

        // The later half of the history, each part by trees that learned only from before it.
        double[] scores = Series.Missing(rows.Errors.Length);
        List<(double Error, double Centre, double Spread, double Constant)> tried = [];
        for (int fold = Folds; fold < 2 * Folds; fold++)
        {
            int[] later = usable[(usable.Length * fold / (2 * Folds))..(usable.Length * (fold + 1) / (2 * Folds))], earlier = Array.FindAll(thinned, row => row < later[0]);
            double[] left = Beyond(FitCentre(earlier), [.. earlier, .. later]);
            double constant = Sample.Quantile(Sample.Sorted(Array.ConvertAll(earlier, row => rows.Errors[row])), BlendLevel);
            foreach ((int row, double spread) in later.Zip(QuantileTrees.Fit(columns, left, earlier, SpreadLevel, features, shape).Predict(columns, later)))
            {
                scores[row] = left[row] / Math.Max(spread, leastSpread);
                tried.Add((rows.Errors[row], rows.Errors[row] - left[row], Math.Max(spread, leastSpread), constant));
            }
        }

        var tail = TailTable.Pareto(scores);
        double multiple = tail.At(BlendLevel);
        double share = Enumerable.Range(0, 11).Select(tenths => tenths / 10.0)
            .MinBy(share => tried.Sum(one => Sample.Pinball(one.Error, double.Lerp(one.Centre + (multiple * one.Spread), one.Constant, share), BlendLevel)));
        return this with
        {
            Centre = centre,
            Spread = QuantileTrees.Fit(columns, beyond, thinned, SpreadLevel, features, shape),
            Calibrated = Calibrated with { Tail = tail, LeastSpread = leastSpread, ConstantShare = share, ShortNotice = [.. Enumerable.Range(1, ShortNoticeHalfHours).Select(later => Persistence.Of(scores, later))] },
        };
    }
}

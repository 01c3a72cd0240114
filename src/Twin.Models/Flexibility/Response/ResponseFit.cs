namespace Twin.Models;

/// <summary>The fitted numbers of a response model.</summary>
/// <param name="Median">The coefficients of <see cref="ResponseFeatures.Fill"/>.</param>
internal sealed record ResponseFit(double[] Median, PortfolioNoise Noise, ResponseBand Band)
{
    private const int Folds = 4;

    /// <summary>The band comes from errors on days that the median was fitted without, wherever there is more than one day.</summary>
    public static ResponseFit Of(ResponseRow[] rows)
    {
        static Direction? Kind(ResponseRow row) => row.IsInside ? row.Case.Terms.Direction : null;
        ILookup<Direction?, double> targets = rows.ToLookup(Kind, row => row.Row.Target);
        Dictionary<int, double> middles = targets.ToDictionary(kind => (int?)kind.Key ?? 0, kind => Sample.RoughMedian([.. kind]));
        PortfolioNoise rough = PortfolioNoise.Fit(rows, [.. rows.Select(row => row.Row.Target - middles[(int?)Kind(row) ?? 0])]);
        CoefficientPrior[] priors = ResponseFeatures.Priors(rough.Typical, direction => targets[direction].Select(Math.Abs).DefaultIfEmpty().Average() + (rough.Typical / 4));

        // Twice the pinball loss over the typical error is the Laplace log likelihood, against which the priors are weighed.
        double[] FitMedian(IEnumerable<ResponseRow> some) =>
            QuantileRegression.Fit([.. some.Select(row => row.Row with { Weight = 2 * row.Row.Weight / rough.Of(row.Case.Homes) })], 0.5, priors);
        Dictionary<int, int> foldOfDay = rows.Select(Day).Distinct().Order().Index().ToDictionary(day => day.Item, day => day.Index % Folds);
        double[] median = FitMedian(rows);
        double[][] without = foldOfDay.Count == 1 ? [median] : [.. Enumerable.Range(0, Math.Min(Folds, foldOfDay.Count)).Select(fold => FitMedian(rows.Where(row => foldOfDay[Day(row)] != fold)))];
        double[] errors = [.. rows.Select(row => row.Row.Target - row.Row.Fitted(without[foldOfDay[Day(row)]]))];

        var noise = PortfolioNoise.Fit(rows, errors);
        var features = new double[ResponseFeatures.SpreadCount];
        return new ResponseFit(median, noise, ResponseBand.Fit([.. rows.Zip(errors, (row, error) =>
        {
            double typical = noise.Of(row.Case.Homes);
            row.Features.FillSpread(row.Time, Math.Abs(row.Row.Fitted(median)) / typical, features);
            return QuantileRow.Of(features, error / typical, row.Row.Weight);
        })]));
    }

    public static ResponseFit Read(BinaryReader reader) => new(reader.ReadArray<double>(), new PortfolioNoise(reader.ReadDouble(), reader.ReadDouble()), ResponseBand.Read(reader));

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<double>(Median);
        writer.Write(Noise.Typical);
        writer.Write(Noise.Crossover);
        Band.Write(writer);
    }

    private static int Day(ResponseRow row) => row.Case.Terms.Window.Start.UtcDay;
}

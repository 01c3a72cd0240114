using Twin.Models;

namespace Twin.Host;

/// <param name="Quantiles">Of the net flow, keyed q01 to q99.</param>
internal sealed record ForecastPoint(DateTime Time, double? NetMw, double? UnderlyingMw, double? GenerationMw, IReadOnlyDictionary<string, double?> Quantiles);

/// <summary>What made a forecast, and from what data.</summary>
/// <param name="Fallbacks">Each way in which the method fell short, as "code: plain words".</param>
internal sealed record ForecastSource(
    string Method, IReadOnlyList<string> Fallbacks, DateTime? TrainedFrom, DateTime? TrainedTo, DateTime? LastReading, string? WeatherSite, DateTime? WeatherIssued)
{
    public static ForecastSource From(Provenance made) => new(
        made.Method,
        made.Fallbacks,
        made.TrainedOn.IsEmpty ? null : Wire.Time(made.TrainedOn.Start),
        made.TrainedOn.IsEmpty ? null : Wire.Time(made.TrainedOn.End),
        Wire.Time(made.LastReading),
        made.WeatherSite,
        Wire.Time(made.WeatherIssued));
}

internal sealed record ForecastReply(string Node, DateTime Issued, string Model, ForecastSource Source, IReadOnlyList<ForecastPoint> Points) : ITabular
{
    IEnumerable<object> ITabular.Rows => Points;

    public static ForecastReply From(Node node, NodeForecast forecast, ForecastModel model)
    {
        ForecastCurves curves = forecast[model];
        return new ForecastReply(node.Id, Wire.Time(forecast.Issued), EnumNames.Of(model), ForecastSource.From(forecast.Provenance), [
            .. forecast.Range.Times.Select(time => new ForecastPoint(
                Wire.Time(time),
                Wire.Mw(curves.NetAt(time)),
                Wire.Mw(curves.Underlying[time]),
                Wire.Mw(curves.Generation[time]),
                Quantiles.Names.Index().ToDictionary(level => level.Item, level => Wire.Mw(curves.Bands[level.Index][time]))))]);
    }
}

/// <param name="Issued">The issue of each kept run, oldest first.</param>
internal sealed record ForecastRunsReply(string Node, IReadOnlyList<DateTime> Issued);

internal sealed record ModelTerm(string Name, int Coefficients, double? EffectiveDegrees);

/// <summary>How one pair of correction parameters scored. The percentages are MAPE, and MAPE* against the peak.</summary>
internal sealed record CorrectionTrial(int VolumeDays, int InstantWeeks, double? Mape, double? MapeStar, double? RmseMw);

/// <summary>A node's fitted model and its optimisation parameters.</summary>
/// <param name="VolumeDays">M: the days over which the volume is corrected.</param>
/// <param name="InstantWeeks">N: the weeks over which each half-hour of the week is corrected.</param>
/// <param name="Search">Every pair that was tried.</param>
internal sealed record ModelReply(
    string Node, string Method, DateTime FittedAt, int TrainingRows, IReadOnlyList<ModelTerm> Terms, int VolumeDays, int InstantWeeks, IReadOnlyList<CorrectionTrial> Search)
{
    public static ModelReply From(Node node, ModelDescription model) => new(
        node.Id,
        model.Method,
        Wire.Time(model.FittedAt),
        model.TrainingRows,
        [.. model.Terms.Select(term => new ModelTerm(term.Name, term.Coefficients, Wire.OrNull(term.EffectiveDegrees)))],
        model.VolumeDays,
        model.InstantWeeks,
        [.. model.SearchTable.Select(row => new CorrectionTrial(row.VolumeDays, row.InstantWeeks, Wire.OrNull(row.Mape), Wire.OrNull(row.MapeStar), Wire.OrNull(row.RmseMw)))]);
}

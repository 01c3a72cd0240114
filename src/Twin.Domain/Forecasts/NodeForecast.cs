namespace Twin.Domain;

/// <summary>The numbers are stored: never change one.</summary>
internal enum ForecastModel
{
    /// <summary>The fitted model as it stands.</summary>
    Original = 0,

    /// <summary>The original, with the volume and instant corrections.</summary>
    Optimised = 1,

    /// <summary>The default: the most accurate that the twin has.</summary>
    Best = 2,
}

/// <summary>One model's forecast of a node, in MW.</summary>
/// <param name="Generation">All generation at or below the node.</param>
/// <param name="Bands">Quantiles of the net flow.</param>
internal sealed record ForecastCurves(Series Underlying, Series Generation, Quantiles Bands)
{
    public double NetAt(HalfHour time) => Underlying[time] - Generation[time];
}

/// <summary>What made a forecast, and from what data.</summary>
/// <param name="Method">A short name, such as <c>gam</c>, <c>solar</c> or <c>sum</c>.</param>
/// <param name="Fallbacks">Each way in which the method fell short, as <c>code: plain words</c>.</param>
/// <param name="TrainedOn">Empty where nothing was fitted.</param>
/// <param name="LastReading">The latest half-hour of measured data that the forecast used.</param>
/// <param name="WeatherIssued">Null where the weather was observed or absent.</param>
internal sealed record Provenance(
    string Method, IReadOnlyList<string> Fallbacks, HalfHourRange TrainedOn, HalfHour? LastReading, string? WeatherSite, HalfHour? WeatherIssued);

/// <summary>A node's forecast by each model, from its issue to <see cref="Horizon"/> half-hours later.</summary>
internal sealed record NodeForecast(HalfHour Issued, Provenance Provenance, IReadOnlyDictionary<ForecastModel, ForecastCurves> Curves)
{
    public const int Horizon = 10 * HalfHour.PerDay;

    public HalfHourRange Range => HalfHourRange.Of(Issued, Horizon);

    /// <summary>Where a run has no curves of its own for <see cref="ForecastModel.Best"/>, the optimised ones are its best.</summary>
    public ForecastCurves this[ForecastModel model] => Curves.GetValueOrDefault(model) ?? Curves[ForecastModel.Optimised];
}

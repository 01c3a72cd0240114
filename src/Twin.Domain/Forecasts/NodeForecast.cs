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

    /// <summary>Why the best forecast is what it is.</summary>
    public required Explanation Explanation { get; init; }

    /// <summary>Null where no weather ensemble was known.</summary>
    public EnsembleCurves? Ensemble { get; init; }

    /// <summary>Net reactive power in MVAr, signed as the net flow is. Empty where it is not measured.</summary>
    public Series Mvar { get; init; } = Series.Empty;

    /// <summary>The part of the best net flow that the children's forecasts leave. Empty unless the node has both a model and loads below it.</summary>
    public Series Remainder { get; init; } = Series.Empty;

    public ForecastCurves this[ForecastModel model] => Curves[model];
}

/// <summary>Parts of the best net flow, in MW. What they leave of it is the recent correction.</summary>
/// <param name="Calendar">The flow in the season's normal weather. Each other part is what that weather's departure from normal adds.</param>
internal sealed record Explanation(Series Calendar, Series Temperature, Series Sun, Series Wind)
{
    public Series[] Parts => [Calendar, Temperature, Sun, Wind];

    public static Explanation From(Series[] parts) => new(parts[0], parts[1], parts[2], parts[3]);
}

/// <summary>The lowest and the highest that any member gives.</summary>
internal sealed record Envelope(Series Min, Series Max);

/// <summary>The best forecast evaluated on each weather source apart, in MW.</summary>
/// <param name="SingleRunNet">Over the whole horizon. The rest end with the ensemble.</param>
internal sealed record EnsembleCurves(int Members, Series SingleRunNet, Series MeanNet, Envelope Net, Envelope Underlying, Envelope Generation);

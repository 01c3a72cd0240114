namespace Twin.Host;

/// <param name="Quantiles">Of the net flow, keyed q01 to q99.</param>
/// <param name="NetMvar">Reactive power, signed as the net flow is. With the apparent power, it is given by the best model where it is measured.</param>
/// <param name="RemainderMw">At a metered node with loads below it, the part of the best net flow that their forecasts leave.</param>
internal sealed record ForecastPoint(
    DateTime Time, double? NetMw, double? UnderlyingMw, double? GenerationMw, IReadOnlyDictionary<string, double?> Quantiles, double? NetMvar, double? ApparentMva, double? RemainderMw);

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

    /// <summary>The best forecast with planned moves and any scenario laid over it.</summary>
    public static ForecastReply From(NodeView view) => From(
        view.Node,
        new NodeForecast(view.Basis.Issued, view.Basis.Provenance, new Dictionary<ForecastModel, ForecastCurves> { [ForecastModel.Best] = view.Basis.With(view.Planned, view.Node) })
        {
            Explanation = new(Series.Empty, Series.Empty, Series.Empty, Series.Empty),
        },
        ForecastModel.Best);

    public static ForecastReply From(Node node, NodeForecast forecast, ForecastModel model)
    {
        ForecastCurves curves = forecast[model];
        (Series mvar, Series remainder) = model == ForecastModel.Best ? (forecast.Mvar, forecast.Remainder) : (Series.Empty, Series.Empty);
        return new ForecastReply(node.Id, Wire.Time(forecast.Issued), EnumNames.Of(model), ForecastSource.From(forecast.Provenance), [
            .. forecast.Range.Times.Select(time => new ForecastPoint(
                Wire.Time(time),
                Wire.Mw(curves.NetAt(time)),
                Wire.Mw(curves.Underlying[time]),
                Wire.Mw(curves.Generation[time]),
                Wire.Bands(curves.Bands, time),
                Wire.Mw(mvar[time]),
                Wire.Mw(double.Hypot(curves.NetAt(time), mvar[time])),
                Wire.Mw(remainder[time])))]);
    }
}

/// <param name="Issued">The issue of each kept run, oldest first.</param>
internal sealed record ForecastRunsReply(string Node, IReadOnlyList<DateTime> Issued);

/// <summary>The parts add up to the net flow.</summary>
/// <param name="CalendarMw">The flow in the season's normal weather. Temperature, sun and wind are what each one's departure from normal adds.</param>
/// <param name="CorrectionMw">What recent readings and the other experts add to the additive model.</param>
internal sealed record ExplanationPoint(DateTime Time, double? NetMw, double? CalendarMw, double? TemperatureMw, double? SunMw, double? WindMw, double? CorrectionMw);

internal sealed record ExplanationReply(string Node, DateTime Issued, IReadOnlyList<ExplanationPoint> Points) : ITabular
{
    IEnumerable<object> ITabular.Rows => Points;

    public static ExplanationReply From(Node node, NodeForecast forecast) => new(node.Id, Wire.Time(forecast.Issued), [..
        from time in forecast.Range.Times
        let net = forecast[ForecastModel.Best].NetAt(time)
        let parts = forecast.Explanation
        select new ExplanationPoint(
            Wire.Time(time), Wire.Mw(net), Wire.Mw(parts.Calendar[time]), Wire.Mw(parts.Temperature[time]), Wire.Mw(parts.Sun[time]), Wire.Mw(parts.Wind[time]),
            Wire.Mw(net - parts.Parts.Sum(part => part[time])))]);
}

/// <summary>The net flow on each source of weather, and the lowest and highest that any member gives of each flow.</summary>
internal sealed record EnsemblePoint(
    DateTime Time, double? SingleRunNetMw, double? EnsembleNetMw, double? MinNetMw, double? MaxNetMw, double? MinUnderlyingMw, double? MaxUnderlyingMw, double? MinGenerationMw, double? MaxGenerationMw);

/// <param name="Members">0, with no points, where no ensemble was known or the node's models read no weather.</param>
internal sealed record EnsembleReply(string Node, DateTime Issued, int Members, IReadOnlyList<EnsemblePoint> Points) : ITabular
{
    IEnumerable<object> ITabular.Rows => Points;

    public static EnsembleReply From(Node node, NodeForecast forecast) => forecast.Ensemble is not { } curves
        ? new(node.Id, Wire.Time(forecast.Issued), 0, [])
        : new(node.Id, Wire.Time(forecast.Issued), curves.Members, [.. forecast.Range.Times.Select(time => new EnsemblePoint(
            Wire.Time(time), Wire.Mw(curves.SingleRunNet[time]), Wire.Mw(curves.MeanNet[time]), Wire.Mw(curves.Net.Min[time]), Wire.Mw(curves.Net.Max[time]),
            Wire.Mw(curves.Underlying.Min[time]), Wire.Mw(curves.Underlying.Max[time]), Wire.Mw(curves.Generation.Min[time]), Wire.Mw(curves.Generation.Max[time])))]);
}

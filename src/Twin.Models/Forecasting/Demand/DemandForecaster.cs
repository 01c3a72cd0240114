namespace Twin.Models;

/// <summary>One run for a network node: learns if the day is new, then forecasts its underlying demand.</summary>
internal static class DemandForecaster
{
    private const int StaleDays = 3, AssumedErrorFamily = 3;
    private const double AssumedErrorShareOfPeak = 0.2, WideningWithoutWeather = 1.5;

    public static ModelRun Run(DemandState? state, ForecastContext context, Observations observed, HalfHourRange needed)
    {
        Series demand = ValidDemand(context, observed, needed);
        bool hasLoadsBelow = context.Network.FedBy(context.Node.Id).Any(child => !child.IsGenerator);
        if (hasLoadsBelow && Math.Max(state?.Training.Rows ?? 0, demand.KnownBefore(context.Issued.UtcMidnight).CountKnown()) < Training.FewestRows)
        {
            return new ModelRun(state, null, Series.Empty);
        }

        if (state?.LearnedAt != context.Issued.UtcMidnight)
        {
            state = Learn(state, context.AtMidnight(), demand.KnownBefore(context.LearnsUntil));
        }

        // Readings too new to learn from still make a forecast, by a model that is not kept.
        OwnForecast? forecast = state is not null ? Forecast(state.Model, state.Record, context, demand)
            : demand.Length > 0 ? Forecast(DemandModel.Fit(context, demand), DemandRecord.Empty, context, demand)
            : null;
        return new ModelRun(state, forecast, Series.Empty);
    }

    /// <summary>Underlying demand where it is whole, is not flagged, and comes from the node's own meter or its infeeds.</summary>
    private static Series ValidDemand(ForecastContext context, Observations observed, HalfHourRange needed)
    {
        Quality unusable = Quality.Partial | Quality.PartialGeneration | Quality.Suspect | Quality.Repaired
            | (context.Network.InfeedsOf(context.Node.Id).Count > 0 ? Quality.None : Quality.Summed);
        return Series.From(needed.Intersect(observed.Range), time => observed[time].Has(unusable) ? double.NaN : observed[time].Underlying).KnownBefore(needed.End);
    }

    private static DemandState? Learn(DemandState? state, ForecastContext context, Series demand)
    {
        DemandRecord? record = state?.Record.With(state.UnscoredDays(context), state.Model, context, demand);
        DemandModel? model = demand.Length > 0 && (state is null || state.Training.IsDue(context.Issued)) ? DemandModel.Fit(context, demand) : state?.Model;
        if (model is null)
        {
            return null;
        }

        if (record is null || model.Method != state?.Model.Method)
        {
            HalfHourRange heldOut = model.Training.HoldOut();
            Series earlier = demand.KnownBefore(heldOut.Start);
            record = earlier.Length == 0 ? DemandRecord.Empty : DemandRecord.Empty.With(heldOut, DemandModel.Fit(context, earlier), context, demand);
        }

        return new DemandState(context.Issued, model, record, corrects: !context.Node.NormallyOpen);
    }

    private static OwnForecast Forecast(DemandModel model, DemandRecord record, ForecastContext context, Series demand)
    {
        CorrectionDepth depth = record.DepthFor(context.Node);
        HalfHour settled = context.Issued - context.SettlementGap;
        var range = new HalfHourRange(settled.PlusDays(-Math.Max(depth.VolumeDays, 7 * depth.InstantWeeks)), context.Horizon.End);
        WeatherFrame weather = context.KnownWeather(DemandFeatures.WeatherRange(range));
        Series modelled = model.Predict(range, context.Calendar, weather), original = modelled.Slice(context.Horizon);
        var corrector = new Corrector(demand, modelled, context.Calendar, model.PeakMw);
        Correction correction = corrector.Find(depth, settled);

        Series[] inputs = [.. model.Climate.Keys.Select(variable => weather[variable])];
        bool weatherIsForecast = inputs.Length > 0 && context.HasWeatherForecasts;
        Series widening = Series.From(context.Horizon, time => Math.Max(
            ErrorHistory.Growth(time - context.Issued, weatherIsForecast), Array.Exists(inputs, input => double.IsNaN(input[time])) ? WideningWithoutWeather : 0));
        bool tested = ErrorHistory.IsEnough(record.OriginalErrors);
        ErrorSamples Errors(Series history) => ErrorHistory.ByTimeOfDay(
            tested ? history : ErrorHistory.Assumed(context.Issued.UtcMidnight, AssumedErrorShareOfPeak * model.PeakMw, AssumedErrorFamily), widening);
        bool uncorrected = depth.VolumeDays > 0 && correction.Volume is null;
        var curves = new Dictionary<ForecastModel, OwnCurve>
        {
            [ForecastModel.Original] = new(original, Errors(record.OriginalErrors)),
            [ForecastModel.Optimised] = new(corrector.Apply(correction, original), Errors(uncorrected ? record.OriginalErrors : record.OptimisedErrors)),
        };

        HalfHour lastReading = demand.LastKnown() ?? model.Training.Range.End - 1;
        string?[] fallbacks =
        [
            model.Method == DemandMethod.Gam ? null
                : DemandModel.IsTiny(context.Node, model.PeakMw) ? Fallbacks.TinyLoad
                : Fallbacks.ShortHistory(model.Name),
            model.Method == DemandMethod.Gam && inputs.Length == 0 ? Fallbacks.NoWeather : null,
            .. model.Climate.Keys.Order().Select(variable => Fallbacks.WeatherGap(variable, weather[variable], context.Horizon)),
            context.Node.NormallyOpen ? Fallbacks.NormallyOpen
                : uncorrected ? Fallbacks.NoVolumeCorrection
                : depth.InstantWeeks > 0 && correction.Instants is null ? Fallbacks.NoInstantCorrection
                : null,
            lastReading < context.Issued.PlusDays(-StaleDays) ? Fallbacks.Stale(StaleDays) : null,
            tested ? null : Fallbacks.AssumedBands,
        ];
        Provenance provenance = context.Provenance(model.Name, [.. fallbacks.OfType<string>()], model.Training.Range, lastReading, inputs.Length > 0);
        return new OwnForecast(context.Issued, provenance, curves, double.PositiveInfinity);
    }
}

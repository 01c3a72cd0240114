namespace Twin.Models;

/// <summary>One run for a network node: learns if the day is new, then forecasts its underlying demand.</summary>
internal static class DemandForecaster
{
    private const int StaleDays = 3, AssumedErrorFamily = 3;
    private const double AssumedErrorShareOfPeak = 0.2;

    /// <param name="likes">The readings of the nodes that it borrows from.</param>
    public static ModelRun Run(DemandState? state, ForecastContext context, Observations observed, MeterHistory meter, IReadOnlyList<Like> likes, HalfHourRange needed)
    {
        HalfHour midnight = context.Issued.UtcMidnight;
        Series own = ValidDemand(context, observed, needed);
        bool hasLoadsBelow = context.Network.FedBy(context.Node.Id).Any(child => !child.IsGenerator);
        if (hasLoadsBelow && Math.Max(state?.Training.Rows ?? 0, own.KnownBefore(midnight).CountKnown()) < Training.FewestRows)
        {
            return new ModelRun(state, null, Series.Empty);
        }

        Borrowing? borrowing = Borrowing.Of(context, own, likes);
        Series demand = borrowing?.History ?? own;
        if (state?.LearnedAt != midnight || (state.OwnRows is null) != (borrowing is null))
        {
            state = Learn(Borrowing.Outdates(borrowing, state) ? null : state, context.AtMidnight(), demand.KnownBefore(context.LearnsUntil), borrowing?.OwnRows);
        }

        // Readings too new to learn from still make a forecast, by a model that is not kept.
        DemandModel? model = state?.Model ?? (demand.Length > 0 ? DemandModel.Fit(context, demand) : null);
        if (model is null)
        {
            return new ModelRun(state, null, Series.Empty);
        }

        DemandRecord record = state?.Record ?? DemandRecord.Empty;
        OwnForecast forecast = Forecast(model, record, context, demand);
        Subject SubjectAt(ForecastContext at) => new DemandSubject(at, model, demand, observed)
        {
            Optimised = (at.Issued == context.Issued ? forecast : Forecast(model, record, at, demand.KnownBefore(at.Issued)))[ForecastModel.Optimised].Mw,
            OptimisedErrors = record.OptimisedErrors,
        };
        (NodeModelState? learned, OwnForecast best) = BestForecaster.Add(state, context, forecast, SubjectAt);
        best = borrowing?.Qualify(best) ?? best;
        best = context.Uses(Techniques.Switching) ? StepInProgress.CarryForward(best, observed, meter.Mw) : best;
        return new ModelRun(learned, best with { Remainder = hasLoadsBelow ? RemainderModel.Forecast(context, observed) : null }, Series.Empty);
    }

    /// <summary>The subject over the whole history, for training.</summary>
    public static Subject History(DemandState state, ForecastContext context, Observations observed, HalfHourRange needed)
    {
        Series demand = ValidDemand(context, observed, needed);
        return new DemandSubject(context, state.Model, demand, observed, demand.Range);
    }

    /// <summary>Underlying demand where it is whole, is not flagged, and comes from the node's own meter or its infeeds.</summary>
    private static Series ValidDemand(ForecastContext context, Observations observed, HalfHourRange needed)
    {
        Quality unusable = Quality.Partial | Quality.PartialGeneration | Quality.Suspect | Quality.Repaired
            | (context.Network.InfeedsOf(context.Node.Id).Count > 0 ? Quality.None : Quality.Summed);
        return Series.From(needed.Intersect(observed.Range), time => observed[time].Has(unusable) ? double.NaN : observed[time].Underlying).KnownBefore(needed.End);
    }

    private static DemandState? Learn(DemandState? state, ForecastContext context, Series demand, int? ownRows)
    {
        bool fits = demand.Length > 0 && state?.IsFitDue(context) != false;
        Succession<DemandModel>? models = !fits
            ? state?.Models.Decide(context, (model, days) =>
                Sample.MeanAbsolute(model.Predict(days, context.Calendar, context.KnownWeather(DemandFeatures.WeatherRange(days))).Minus(demand).Values))
            : state?.Models.WithFit(DemandModel.Fit(context, demand), context) ?? Succession<DemandModel>.Of(DemandModel.Fit(context, demand));
        if (models is null)
        {
            return null;
        }

        DemandRecord record;
        Panel panel = Panel.Empty;
        if (models.Current.Method == state?.Model.Method)
        {
            (record, panel) = (state.Record.With(state.UnscoredDays(context), state.Model, context, demand), state.Panel);
        }
        else
        {
            HalfHourRange heldOut = models.Current.Training.HoldOut();
            Series earlier = demand.KnownBefore(heldOut.Start);
            record = earlier.Length == 0 ? DemandRecord.Empty : DemandRecord.Empty.With(heldOut, DemandModel.Fit(context, earlier), context, demand);
        }

        return new DemandState(context.Issued, models, record, Corrects: !context.Node.NormallyOpen, ownRows is null || state is null ? ownRows : state.OwnRows ?? ownRows)
        {
            Panel = fits ? panel with { YearAgo = Analogue.YearAgo(context, demand) } : panel,
        };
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

        HalfHour lastReading = demand.LastKnown() ?? model.Training.Range.End - 1;
        Series[] inputs = [.. model.Climate.Keys.Select(variable => weather[variable])];
        bool weatherIsForecast = inputs.Length > 0 && context.HasWeatherForecasts;
        Series widening = Series.From(context.Horizon, time => Math.Max(
            ErrorHistory.Growth(time - HalfHour.Min(context.Issued, lastReading + 1 + context.SettlementGap), weatherIsForecast), Array.Exists(inputs, input => double.IsNaN(input[time])) ? DemandSubject.WideningWithoutWeather : 0));
        bool tested = ErrorHistory.IsEnough(record.OriginalErrors);
        ErrorSamples Errors(Series history) => ErrorHistory.ByTimeOfDay(
            tested ? history : ErrorHistory.Assumed(context.Issued.UtcMidnight, AssumedErrorShareOfPeak * model.PeakMw, AssumedErrorFamily), widening);
        bool uncorrected = depth.VolumeDays > 0 && correction.Volume is null;
        var curves = new Dictionary<ForecastModel, UncertainCurve>
        {
            [ForecastModel.Original] = new(original, Errors(record.OriginalErrors)),
            [ForecastModel.Optimised] = new(corrector.Apply(correction, original), Errors(uncorrected ? record.OriginalErrors : record.OptimisedErrors)),
        };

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

namespace Twin.Models;

/// <summary>One run for a generator: learns if the day is new, then models its export, past and future.</summary>
internal static class GeneratorForecaster
{
    /// <summary>How far back a run without a fit restates the modelled output.</summary>
    public const int StandInDays = 14;

    /// <summary>The standard deviation of an unchecked model's error, in units of <see cref="GeneratorModel.ErrorShape(GeneratorFeatures, double[])"/>.</summary>
    private const double AssumedDeviation = 0.25;

    public static ModelRun Run(GeneratorState? state, ForecastContext context, MeterHistory meter)
    {
        HalfHour midnight = context.Issued.UtcMidnight;
        GeneratorModel? before = state?.Model;
        bool fits = state is null || state.IsFitDue(context);
        if (state is null || fits || (context.Node.Metered && state.LearnedAt != midnight))
        {
            state = Learn(state, context.AtMidnight(), meter.Within(new(meter.Mw.Start, context.LearnsUntil)), fits);
        }

        Capacity capacity = state.Capacity.With(meter);
        if (double.IsNaN(capacity.Mw(context.Node)))
        {
            return new ModelRun(state, null, Series.Empty);
        }

        var range = new HalfHourRange(ReferenceEquals(state.Model, before) ? midnight.PlusDays(-StandInDays) : EarliestStandIn(state.Model, context), context.Horizon.End);
        GeneratorFeatures features = GeneratorFeatures.Known(context, state.Model.Fuel, range);
        double[] shares = state.Model.Predict(context.Node, features);
        Series limit = capacity.Over(range, context.Node, meter.CapacityMw);
        Series export = Series.From(range, time => shares[time - range.Start] * limit[time]);

        var curve = new UncertainCurve(export.Slice(context.Horizon), Errors(state, context, features, shares, limit));
        Provenance provenance = context.Provenance(
            state.Model.Name,
            [.. Shortfalls(state, context, features, capacity).OfType<string>()],
            state.Training.Range,
            meter.Mw.LastKnown() ?? (state.Model.IsDefault ? null : state.Training.Range.End - 1),
            state.Model.UsesWeather);
        var forecast = new OwnForecast(context.Issued, provenance, new Dictionary<ForecastModel, UncertainCurve> { [ForecastModel.Original] = curve }, capacity.Mw(context.Node));
        Subject SubjectAt(ForecastContext at) => GeneratorSubject.Of(at, state, capacity, meter, Subject.RangeFor(at), dayAhead: false);
        (NodeModelState? learned, OwnForecast best) = BestForecaster.Add(state, context, forecast, SubjectAt);
        return new ModelRun(learned, best, export.Slice(new(range.Start, midnight.PlusDays(2))));
    }

    /// <summary>The subject over the whole history, for training, with the weather as it was forecast a day ahead.</summary>
    public static Subject History(GeneratorState state, ForecastContext context, MeterHistory meter) =>
        GeneratorSubject.Of(context, state, state.Capacity, meter, meter.Mw.KnownRange(), dayAhead: true);

    private static GeneratorState Learn(GeneratorState? state, ForecastContext context, MeterHistory meter, bool fits)
    {
        Capacity capacity = (state?.Capacity ?? Capacity.Unknown).With(meter);
        Series shares = capacity.LoadFactors(context.Node, meter).KnownBefore(context.LearnsUntil);
        Succession<GeneratorModel> models = state is null || state.Model.Fuel != context.Node.FuelClass ? Succession<GeneratorModel>.Of(GeneratorModel.Fit(context, shares))
            : fits ? state.Models.WithFit(GeneratorModel.Fit(context, shares), context)
            : state.Models.Decide(context, (model, days) =>
                Sample.MeanAbsolute(new Series(days.Start, model.Predict(context.Node, GeneratorFeatures.Known(context, model.Fuel, days))).Minus(shares).Values));
        models = models.Current.IsDefault && state?.KeepsDefault(context) == true ? state.Models : models;
        GeneratorModel model = models.Current;
        Panel WithYearAgo(Panel panel) => fits && model.Fuel == FuelClass.Other && shares.Length > 0 ? panel with { YearAgo = Analogue.YearAgo(context, shares) } : panel;
        if (state is not null && model.Fuel == state.Model.Fuel && model.IsDefault == state.Model.IsDefault)
        {
            return new GeneratorState(context.Issued, models, capacity, Scored(state.Errors, state.UnscoredDays(context), state.Model, context, shares)) { Panel = WithYearAgo(state.Panel) };
        }

        // The default model has seen nothing, so all of the history is out of sample for it.
        HalfHourRange heldOut = model.IsDefault ? new(context.LearnsUntil.PlusDays(-ErrorSamples.Days), context.LearnsUntil) : model.Training.HoldOut();
        GeneratorModel earlier = model.IsDefault ? model : GeneratorModel.Fit(context, shares.KnownBefore(heldOut.Start));
        return new GeneratorState(context.Issued, models, capacity, Scored(Series.Empty, heldOut, earlier, context, shares)) { Panel = WithYearAgo(Panel.Empty) };
    }

    /// <summary>The errors with those of the days, each forecast from the weather known at 00:00 on the day before.</summary>
    private static Series Scored(Series errors, HalfHourRange days, GeneratorModel model, ForecastContext context, Series shares)
    {
        if (shares.Within(days).CountKnown() == 0)
        {
            return errors;
        }

        var features = new GeneratorFeatures(context, model.Fuel, days, context.DayAheadWeather(GeneratorFeatures.WeatherRange(days), days));
        double[] predicted = model.Predict(context.Node, features), shape = GeneratorModel.ErrorShape(features, predicted);
        return ErrorHistory.Extend(errors, new Series(days.Start, [.. shape.Select((size, row) => size > 0 ? (shares[days.Start + row] - predicted[row]) / size : double.NaN)]));
    }

    /// <summary>Errors grow with lead up to those of climatology, which they reach at once where the weather ends.</summary>
    private static ErrorSamples Errors(GeneratorState state, ForecastContext context, GeneratorFeatures features, double[] shares, Series limit)
    {
        Series samples = ErrorHistory.IsEnough(state.Errors) ? state.Errors : ErrorHistory.Assumed(context.Issued.UtcMidnight, AssumedDeviation, (int)state.Model.Fuel);
        double most = state.Model.MostGrowth(samples);
        double[] shape = GeneratorModel.ErrorShape(features, shares);
        bool weatherIsForecast = state.Model.UsesWeather && context.HasWeatherForecasts;
        return new ErrorSamples(samples, Series.From(context.Horizon, time =>
        {
            int row = time - features.Range.Start;
            return limit[time] * shape[row] * (features.LacksDrive(row) ? most : Math.Min(most, ErrorHistory.Growth(time - context.Issued, weatherIsForecast)));
        }));
    }

    private static HalfHour EarliestStandIn(GeneratorModel model, ForecastContext context)
    {
        HalfHour midnight = context.Issued.UtcMidnight;
        var past = new HalfHourRange(midnight.PlusDays(-Training.LongestDays), midnight);
        HalfHourRange weather = model.UsesWeather ? context.KnownWeather(past)[GeneratorFeatures.DriveOf(model.Fuel)!.Value].KnownRange() : default;
        return weather.IsEmpty ? past.Start : HalfHour.Min(weather.Start, midnight.PlusDays(-StandInDays));
    }

    private static string?[] Shortfalls(GeneratorState state, ForecastContext context, GeneratorFeatures features, Capacity capacity) =>
    [
        !state.Model.IsDefault ? null : context.Node.Metered ? Fallbacks.FewReadings : Fallbacks.Unmetered,
        GeneratorFeatures.DriveOf(state.Model.Fuel) is not { } drive ? null
            : !state.Model.UsesWeather ? Fallbacks.NoWeather
            : Fallbacks.WeatherGap(drive, new Series(features.Range.Start, features.Columns[GeneratorFeatures.Drive]), context.Horizon),
        state.Model.Fuel == FuelClass.Solar && context.Location is null ? Fallbacks.NoLocation : null,
        capacity.IsGuessed(context.Node) ? Fallbacks.NoCapacity : null,
        ErrorHistory.IsEnough(state.Errors) ? null : Fallbacks.AssumedBands,
    ];
}

namespace Twin.Models;

/// <summary>How a node's demand forecasts have fared a day ahead, on days that their model had not seen. Immutable.</summary>
/// <param name="OriginalErrors">Observed minus forecast, MW.</param>
/// <param name="OptimisedErrors">Each day's, with the depths that were best until then.</param>
internal sealed record DemandRecord(Series OriginalErrors, Series OptimisedErrors, CorrectionSearch Search)
{
    public static DemandRecord Empty { get; } = new(Series.Empty, Series.Empty, CorrectionSearch.Empty);

    /// <summary>The days, and the history from which their forecasts were corrected.</summary>
    public static HalfHourRange HistoryFor(HalfHourRange days, ForecastContext context) =>
        new(days.Start.PlusDays(-1 - Corrector.LongestDays) - context.SettlementGap, days.End);

    public static DemandRecord Read(BinaryReader reader) => new(reader.ReadCompactSeries(), reader.ReadCompactSeries(), CorrectionSearch.Read(reader));

    public CorrectionDepth DepthFor(Node node) => node.NormallyOpen ? default : Search.Best;

    /// <summary>The record after forecasting each of the whole UTC days again, as from 00:00 on the day before.</summary>
    public DemandRecord With(HalfHourRange days, DemandModel model, ForecastContext context, Series demand)
    {
        if (demand.Within(days).CountKnown() == 0)
        {
            return this;
        }

        HalfHourRange history = HistoryFor(days, context);
        Series original = model.Predict(history, context.Calendar, context.KnownWeather(DemandFeatures.WeatherRange(history)));
        Series dayAhead = context.HasWeatherForecasts && model.Climate.Count > 0
            ? model.Predict(days, context.Calendar, context.DayAheadWeather(DemandFeatures.WeatherRange(days), days))
            : original;
        var corrector = new Corrector(demand, original, context.Calendar, model.PeakMw);
        DemandRecord scored = this;
        List<Series> optimised = [];
        foreach (HalfHourRange day in days.UtcDays.Select(HalfHourRange.OfUtcDay))
        {
            Series uncorrected = dayAhead.Slice(day);
            HalfHour settled = day.Start.PlusDays(-1) - context.SettlementGap;
            Series ForecastBy(CorrectionDepth depth) => corrector.Apply(corrector.Find(depth, settled), uncorrected);
            optimised.Add(ForecastBy(scored.DepthFor(context.Node)));
            scored = context.Node.NormallyOpen ? scored : scored with { Search = scored.Search.With(demand.Slice(day), ForecastBy) };
        }

        Series ErrorsOf(Series forecast) => Series.From(days, time => demand[time] - forecast[time]);
        return new DemandRecord(
            ErrorHistory.Extend(OriginalErrors, ErrorsOf(dayAhead)), ErrorHistory.Extend(OptimisedErrors, ErrorsOf(Series.Layered(days, optimised))), scored.Search);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteCompact(OriginalErrors);
        writer.WriteCompact(OptimisedErrors);
        Search.Write(writer);
    }
}

namespace Twin.Models;

/// <summary>Adds the best forecast to the published method's two.</summary>
internal static class BestForecaster
{
    /// <param name="state">As it stands after today's learning; null for a model that is not kept.</param>
    /// <param name="subjectAt">The subject as it was known at an issue of today.</param>
    public static (NodeModelState? State, OwnForecast Forecast) Add(NodeModelState? state, ForecastContext context, OwnForecast published, Func<ForecastContext, Subject> subjectAt)
    {
        Subject subject = subjectAt(context);
        PanelForecast? made = null;
        if (state is not null && state.Panel.LearnedAt != context.Issued.UtcMidnight)
        {
            bool atMidnight = context.Issued == context.Issued.UtcMidnight;
            (Panel panel, PanelForecast first) = state.Panel.Learn(atMidnight ? subject : subjectAt(context.AtMidnight()));
            (state, made) = (state with { Panel = panel }, atMidnight ? first : null);
        }

        made ??= (state?.Panel ?? Panel.Empty).Forecast(subject);
        Series InMw(Series units) => Series.From(context.Horizon, time => units[time] * subject.MwPerUnit(time));
        var detail = new CurveDetail(
            Explanation.From([.. subject.Explain().Parts.Select(InMw)]),
            made.Members is null ? Series.Empty : InMw(made.SingleRun.Minus(made.Best)),
            context.Node.IsGenerator ? made.Members?.Map((time, shift) => shift * subject.MwPerUnit(time)) : made.Members);
        var best = new UncertainCurve(InMw(made.Best), made.Errors?.Times(subject.MwPerUnit) ?? published[ForecastModel.Optimised].Errors, detail);
        bool lacksBoosting = !LightGbm.IsAvailable && state is { Fitted.IsFull: true, Panel.Boosting.Current: null };
        return (state, published.WithBest(best, lacksBoosting ? Fallbacks.NoBoosting : null));
    }
}

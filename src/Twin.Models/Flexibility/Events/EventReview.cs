namespace Twin.Models;

/// <summary>What some homes did in an event, beside what was expected of them.</summary>
/// <param name="Ventiles">Of the change in kWh; null where no model had been trained before the event.</param>
internal sealed record Reviewed(string Segment, ResponseSample Sample, Series[]? Ventiles)
{
    public ResponseScore? Score => Ventiles is null ? null : ResponseScore.Of(Sample, Ventiles);
}

/// <summary>An event's outcome against its forecast, in total and by segment, as far as it may be shown.</summary>
internal sealed class EventReview
{
    /// <param name="shares">Those of the event's that the reader may see.</param>
    /// <param name="earlier">The newest model that has not seen the event.</param>
    public EventReview(
        FlexEvent held, IReadOnlyList<EventShare> shares, Dictionary<string, Outcome> outcomes, Disclosure disclosure, ResponseModels? earlier, Series temperatureC, LocalCalendar calendar)
    {
        Outcome[][] groups = [.. shares.Select(share => share.Group.Portfolios.Select(outcomes.GetValueOrDefault).OfType<Outcome>().ToArray())];
        ResponseCurve[] shown = [.. groups.SelectMany(disclosure.Segments)], all = [.. groups.SelectMany(group => group).SelectMany(outcome => outcome.Curves)];
        Reviewed Review(string segment, ResponseCurve[] curves, IEnumerable<ResponseCurve> likeThem)
        {
            ResponseSample sample = Lessons.SampleOf(ResponseCurve.Sum("", segment, curves), held.Terms, temperatureC);
            string? assetClass = likeThem.Select(curve => curve.AssetClass).Distinct().ToArray() is [var only] ? only : null;
            Series[]? ventiles = earlier?.For(assetClass, held.Terms) is { } model && model.RangeOf(held.Terms.Direction) is not null ? model.Predict(sample.Case, ResponseModel.Ventiles, calendar) : null;
            return new Reviewed(segment, sample, ventiles is null ? null : AreaResponse.AtUptake(ventiles, ventiles[ventiles.Length / 2], held.Forecast?.Uptake ?? 1));
        }

        Segments = [.. shown.GroupBy(curve => curve.Segment).OrderBy(like => like.Key, StringComparer.Ordinal)
            .Select(like => Review(like.Key, [.. like], all.Where(curve => like.Key == Disclosure.Mixed || curve.Segment == like.Key)))];
        Total = shown.Length == 0 ? null : Review("", shown, all);
        IsAsDispatched = held.Forecast is not null && shares.Count == held.Shares.Length;
        if (IsAsDispatched && Total is not null)
        {
            // The forecast was of all the homes, and only some may have been read.
            Series read = Energy.Sum(shown.Select(curve => curve.Homes));
            Total = Total with { Ventiles = [.. held.Forecast!.VentilesKwh.Select(kwh => Series.From(kwh.Range, time => kwh[time] * double.MinNumber(1, read[time] / held.Forecast.Homes)))] };
        }
    }

    /// <summary>Null until enough homes have been read.</summary>
    public Reviewed? Total { get; }

    public Reviewed[] Segments { get; }

    /// <summary>Whether the total's forecast is the one made at dispatch. Any other is made afterwards, by a model that has not seen the event.</summary>
    public bool IsAsDispatched { get; }
}

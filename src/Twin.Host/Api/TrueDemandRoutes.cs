using Microsoft.AspNetCore.Http.HttpResults;
using Twin.Models;

namespace Twin.Host;

/// <param name="MeasuredMw">The cleaned net flow.</param>
/// <param name="ListedGenerationMw">The generators in the network, metered or estimated.</param>
/// <param name="LatentMw">The demand that generation hides: listed generation and hidden solar.</param>
internal sealed record TrueDemandPoint(DateTime Time, double? MeasuredMw, double? ListedGenerationMw, double? HiddenSolarMw, double? LatentMw, double? TrueMw);

/// <summary>Solar that no file lists, as estimated from the net flow.</summary>
/// <param name="Basis">What the estimate rests on, or why there is none.</param>
internal sealed record HiddenSolarReply(bool Found, double? CapacityMw, double? StandardErrorMw, string Basis);

internal sealed record DemandExtreme(DateTime Time, double? Mw);

/// <param name="TypicalWorkday">48 local half-hours from midnight.</param>
internal sealed record SeasonFigures(DemandExtreme? Peak, DemandExtreme? Minimum, double? MeanMw, IReadOnlyList<double?> TypicalWorkday, IReadOnlyList<double?> TypicalRestDay)
{
    public static SeasonFigures From(DemandFigures figures) =>
        new(Of(figures.Peak), Of(figures.Minimum), Wire.Mw(figures.MeanMw), [.. figures.TypicalWorkday.Select(Wire.Mw)], [.. figures.TypicalRestDay.Select(Wire.Mw)]);

    private static DemandExtreme? Of(Extreme? extreme) => extreme is null ? null : new DemandExtreme(Wire.Time(extreme.Time), Wire.Mw(extreme.Mw));
}

/// <param name="Coverage">The share of the season's half-hours that have a value.</param>
internal sealed record SeasonReply(string Name, double Coverage, SeasonFigures Measured, SeasonFigures Latent, SeasonFigures True);

internal sealed record TrueDemandReply(string Node, HiddenSolarReply HiddenSolar, IReadOnlyList<SeasonReply> Seasons, IReadOnlyList<TrueDemandPoint> Points) : ITabular
{
    IEnumerable<object> ITabular.Rows => Points;
}

/// <summary>Measured, latent and true demand, for planners.</summary>
internal static class TrueDemandRoutes
{
    public static void MapTrueDemandRoutes(this RouteGroupBuilder api) => api.MapGet("nodes/{id}/true-demand", TrueDemandAsync).OffersCsv().WithTags("Data quality")
        .WithSummary("Measured, latent and true demand, with hidden solar and each season's peaks, minima and typical days. The default range is the last year.");

    private static async Task<Ok<TrueDemandReply>> TrueDemandAsync(
        string id, string? from, string? to, NetworkStore networks, HistoryStore histories, WeatherStore weather, ModelWorkers workers, TwinClock clock)
    {
        (_, Network network, LocalCalendar calendar) = await networks.CurrentAsync();
        Node node = network.NodeAt(id);
        HalfHour now = clock.Current;
        Observations observed = await histories.ObservationsAsync(node.Id, RouteValues.Range(from, to, now, defaultDays: 365).Intersect(new HalfHourRange(HalfHour.Supported.Start, now)));
        observed = observed.Slice(observed.Select(point => point.Underlying).KnownRange());
        Series irradiance = (await weather.ReadAsync(network.WeatherSiteOf(node.Id))).KnownAt(now, observed.Range)[WeatherVariable.Irradiance];
        return TypedResults.Ok(await workers.RunAsync(() =>
        {
            // A partial sum would pass for a low demand, and a suspect reading for a peak.
            Series measured = observed.Select(point => point.Has(Quality.Partial | Quality.PartialGeneration | Quality.Suspect) ? double.NaN : point.Net);
            Series unflagged = Series.From(observed.Range, time => observed[time].Fault != Fault.None ? double.NaN : measured[time] + observed[time].Generation);
            HiddenSolarEstimate hidden = HiddenSolar.Estimate(unflagged, irradiance, network.LocationOf(node.Id), calendar);
            Series latent = Series.From(observed.Range, time => observed[time].Generation + (hidden.Found ? hidden.OutputMw[time] : 0));
            return new TrueDemandReply(
                node.Id,
                new HiddenSolarReply(hidden.Found, Wire.Mw(hidden.CapacityMw), Wire.Mw(hidden.StandardErrorMw), hidden.Basis),
                [.. SeasonalDemand.Summarise(measured, latent, calendar).Select(season =>
                    new SeasonReply(season.Name, Math.Round(season.Coverage, 4), SeasonFigures.From(season.Measured), SeasonFigures.From(season.Latent), SeasonFigures.From(season.True)))],
                [.. observed.Range.Times.Select(time => new TrueDemandPoint(
                    Wire.Time(time), Wire.Mw(measured[time]), Wire.Mw(observed[time].Generation), Wire.Mw(latent[time] - observed[time].Generation), Wire.Mw(latent[time]), Wire.Mw(measured[time] + latent[time])))]);
        }));
    }
}

using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Twin.Host;

/// <summary>What the cleaning found, and engineers' rulings on it.</summary>
internal static class QualityRoutes
{
    private const int DefaultDays = 28;
    private const long MostNodeDays = 1_000_000;

    public static void MapQualityRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder quality = api.MapGroup("").WithTags("Data quality");
        quality.MapGet("data-quality", LeagueAsync).OffersCsv().WithSummary("The metered nodes, worst first. The default range is the last 28 days.");
        quality.MapGet("nodes/{id}/data-quality", NodeAsync).OffersCsv().WithSummary("Raw against cleaned, and each flag with its reason.");
        quality.MapPost("nodes/{id}/rulings", RuleAsync).RequireAuthorization(Permission.SendMeasurements).WithSummary("Confirm or undo the flags of a range. The model is then refitted.");
    }

    private static async Task<Ok<QualityLeagueReply>> LeagueAsync(string? from, string? to, NetworkStore networks, HistoryStore histories, TwinClock clock, CancellationToken cancel, int limit = 200)
    {
        Network network = (await networks.CurrentAsync()).Network;
        HalfHourRange range = RouteValues.Range(from, to, clock.Current, DefaultDays).Intersect(new HalfHourRange(HalfHour.Supported.Start, clock.Current));
        List<NodeHead> metered = await histories.MeteredHeadsAsync();
        if (limit < 1 || (long)metered.Count * range.Length / HalfHour.PerDay > MostNodeDays)
        {
            throw new InputException(limit < 1 ? "limit must be at least 1" : $"the range over {metered.Count:N0} nodes is past the limit of {MostNodeDays:N0} node-days; shorten it");
        }

        List<NodeQuality> league = [];
        foreach (Node node in metered.Select(head => network.Find(head.Node)).OfType<Node>())
        {
            cancel.ThrowIfCancellationRequested();
            league.Add((await ReportAsync(node, range, histories, [], clock)).Summary());
        }

        return TypedResults.Ok(new QualityLeagueReply(
            Wire.Time(range.Start), Wire.Time(range.End), league.Count, [.. league.OrderByDescending(node => node.BadShare).ThenBy(node => node.Node, StringComparer.Ordinal).Take(limit)]));
    }

    private static async Task<Ok<NodeQualityReply>> NodeAsync(string id, string? from, string? to, NetworkStore networks, HistoryStore histories, RulingStore rulings, TwinClock clock)
    {
        Node node = await networks.NodeAtAsync(id);
        HalfHourRange range = RouteValues.Range(from, to, clock.Current, DefaultDays);
        QualityReport report = await ReportAsync(node, range, histories, await rulings.ReadAsync(node.Id, range), clock);
        return TypedResults.Ok(new NodeQualityReply(node.Id, [.. report.Episodes()], [.. report.Points()]));
    }

    private static async Task<NoContent> RuleAsync(
        string id, RulingBody body, ClaimsPrincipal user, NetworkStore networks, HistoryStore histories, RulingStore rulings, Counters counters, IGrainFactory grains, TwinClock clock)
    {
        Node node = await networks.NodeAtAsync(id);
        var ruling = new Ruling(
            RouteValues.Range(body.From ?? throw Problems.Missing("from"), body.To ?? throw Problems.Missing("to"), clock.Current),
            EnumNames.Parse<Verdict>("verdict", body.Verdict ?? throw Problems.Missing("verdict")));
        if ((await histories.ReadingsAsync(node.Id, ruling.Range)).Mw.CountKnown() == 0)
        {
            throw new InputException($"node '{node.Id}' has no readings of its own from {ruling.Range}");
        }

        await rulings.AddAsync(node.Id, new StoredRuling(ruling, user.Identity!.Name!, clock.Now));
        await grains.Of(node).ReviewAsync(ruling.Range.Start, ruling.Range.End);
        await counters.IncrementAsync(Counter.RunRequests);
        return TypedResults.NoContent();
    }

    /// <summary>Covers the part of the range in which the node has, or should have, readings.</summary>
    private static async Task<QualityReport> ReportAsync(Node node, HalfHourRange asked, HistoryStore histories, IReadOnlyList<StoredRuling> rulings, TwinClock clock)
    {
        Series raw = (await histories.ReadingsAsync(node.Id, asked)).Mw;
        HalfHourRange due = (await histories.HeadAsync(node.Id)).FirstReading is { } first ? new HalfHourRange(first, Case.KnownUntil(node, clock.Current)) : default;
        HalfHourRange range = due.Intersect(asked).Cover(raw.KnownRange());
        return new QualityReport(node, range, raw, await histories.ObservationsAsync(node.Id, range), rulings);
    }
}

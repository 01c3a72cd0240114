using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Twin.Host;

/// <param name="Status">healthy, degraded or unhealthy.</param>
internal sealed record CheckReply(string Status, string? Detail, IReadOnlyDictionary<string, object> Facts);

/// <param name="Status">The worst of the checks.</param>
internal sealed record HealthReply(string Status, IReadOnlyDictionary<string, CheckReply> Checks);

/// <summary>What a monitor asks. None of it needs a key, so none of it names a node.</summary>
internal static class HealthRoutes
{
    public static void MapHealthRoutes(this WebApplication app)
    {
        RouteGroupBuilder health = app.MapGroup("/health").WithTags("Twin");
        health.MapGet("live", () => TypedResults.Text("live")).WithSummary("200 while the process answers.");
        health.MapGet("ready", Ready).WithSummary("200 once loading and the first forecasts are done.");
        health.MapGet("", CheckAsync).WithSummary("Every check. 503 where one is unhealthy; a feed that is behind is only degraded.");
    }

    private static Results<ContentHttpResult, ProblemHttpResult> Ready(TwinDriver driver) =>
        driver.IsReady ? TypedResults.Text("ready") : TypedResults.Problem("the twin is loading and making its first forecasts", statusCode: StatusCodes.Status503ServiceUnavailable);

    private static async Task<JsonHttpResult<HealthReply>> CheckAsync(HealthCheckService checks, CancellationToken cancel)
    {
        HealthReport report = await checks.CheckHealthAsync(cancel);
        return TypedResults.Json(
            new HealthReply(EnumNames.Of(report.Status), report.Entries.ToDictionary(
                check => check.Key, check => new CheckReply(EnumNames.Of(check.Value.Status), check.Value.Exception is null ? check.Value.Description : "the check failed; the log has the cause", check.Value.Data))),
            statusCode: report.Status == HealthStatus.Unhealthy ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK);
    }
}

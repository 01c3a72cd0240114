using Microsoft.AspNetCore.Http.HttpResults;

namespace Twin.Host;

/// <summary>Raw signals: what each measurement id means, and its samples.</summary>
internal static class SignalRoutes
{
    public static void MapSignalRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder signals = api.MapGroup("").WithTags("Raw signals"), change = signals.MapGroup("").RequireAuthorization(Permission.Administer);
        signals.MapGet("signals", ListAsync).WithSummary("The mapping, whole or for one node. Only an admin is shown meter numbers.");
        change.MapPost("signals", MapAsync).WithSummary("Replace every mapping of the ids given, and work their nodes' readings out again.");
        change.MapDelete("signals/{id}", UnmapAsync).WithSummary("Remove an id's mappings. Its samples are kept.");
        signals.MapPost("samples", AddSamplesAsync).RequireAuthorization(Permission.SendMeasurements).WithSummary("Store samples, late or in any order, and the readings that they make.");
    }

    private static async Task<Ok<SignalList>> ListAsync(string? node, System.Security.Claims.ClaimsPrincipal user, SignalStore store)
    {
        SignalMap map = await store.MapAsync();
        Signal Shown(Signal signal) => user.IsInRole(EnumNames.Of(Role.Admin)) ? signal : signal with { Id = MeterNumbers.Hidden(signal.Id), Circuit = MeterNumbers.Hidden(signal.Circuit) };
        return TypedResults.Ok(new SignalList([.. (node is null ? map.Signals : map.OfNode(node)).Select(Shown).Select(SignalBody.FromSignal)]));
    }

    private static async Task<Ok<ReadingsReply>> MapAsync(SignalBody?[] body, SignalIntake intake)
    {
        List<Signal> signals = Problems.Each("signals", body, signal => signal.ToSignal());
        return TypedResults.Ok(ReadingsReply.From(await intake.MapAsync([.. signals.Select(signal => signal.Id).Distinct()], signals), []));
    }

    private static async Task<NoContent> UnmapAsync(string id, SignalStore store, SignalIntake intake)
    {
        SignalMap map = await store.MapAsync();
        Signal mapped = map.WithId(id).Concat(map.WithId(id.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase))).FirstOrDefault()
            ?? throw StatusException.NotFound($"signal {InputException.Quote(id)} is not mapped");
        await intake.MapAsync([mapped.Id], []);
        return TypedResults.NoContent();
    }

    private static async Task<Ok<ReadingsReply>> AddSamplesAsync(SampleBody?[] body, SignalStore store, SignalIntake intake, TwinClock clock, TimeProvider realTime)
    {
        (SignalMap map, HalfHour latest) = (await store.MapAsync(), ApiLimits.LatestTime(clock, realTime));
        Dictionary<string, SignalSample[]> samples = Problems.Each("samples", body, sent =>
        {
            (string signal, SignalSample sample) = (sent.Signal ?? throw Problems.Missing("signal"), sent.ToSample());
            return !map.WithId(signal).Any() ? throw new InputException($"signal {InputException.Quote(signal)} is not mapped")
                : sample.HalfHour >= latest ? throw new InputException($"time {sample.HalfHour} is more than {ApiLimits.DaysAhead} days in the future")
                : (signal, sample);
        }).GroupBy(one => one.signal, one => one.sample).ToDictionary(signal => signal.Key, signal => signal.ToArray());
        return TypedResults.Ok(ReadingsReply.From(await intake.AddSamplesAsync(samples), []));
    }
}

using System.Security.Claims;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http.HttpResults;
using Twin.Formats;
using Twin.Models;

namespace Twin.Host;

/// <summary>Within-day flexibility need: of a node's coming days, and studies of its past and future.</summary>
internal static class NeedRoutes
{
    public static void MapNeedRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder need = api.MapGroup("").WithTags("Flexibility need"), changes = need.MapGroup("need").RequireAuthorization(Permission.Simulate);
        need.MapGet("nodes/{id}/need", ComingAsync).OffersCsv().WithSummary("The need of each whole day of the node's forecast, live or in a scenario.");
        need.MapGet("need/studies", async (string? node, NeedStore store) => new StudiesReply([.. (await store.JobsAsync()).Where(job => job.Request.Node == (node ?? job.Request.Node)).Select(StudyReply.Of)]))
            .WithSummary("The studies, newest first.");
        changes.MapPost("studies", StartAsync).WithSummary("Starts a study. It is stored first, and goes on after a restart.");
        need.MapGet("need/studies/{study}", async (string study, NeedStore store) => StudyReply.Of(await JobAsync(study, store))).WithSummary("A study's state and progress.");
        need.MapGet("need/studies/{study}/result", ResultAsync).OffersCsv().WithSummary("Every metric of a finished study, by scenario, view and season.");
        need.MapGet("need/studies/{study}/report", ReportAsync).WithSummary("A finished study as one HTML file.");
        changes.MapPost("studies/{study}/cancellation", CancelAsync).WithSummary("Stops a running study.");
        changes.MapDelete("studies/{study}", DeleteAsync).WithSummary("Stops and deletes a study.");
        need.MapGet("need/inputs", InputsAsync).WithSummary("The files that studies draw on, and their pathways.");
        need.MapPost("need/inputs/{kind}", AddInputsAsync).RequireAuthorization(Permission.Administer)
            .WithSummary("Adds files of the kind scenarios, heat or ev, as multipart/form-data. Each replaces any of its name. The query takes the reader's options, such as `sheet`.");
        need.MapDelete("need/inputs/{kind}/{name}", async (string kind, string name, NeedStore store) => await store.DeleteInputAsync($"{kind}/{name}")
            ? TypedResults.NoContent()
            : throw StatusException.NotFound($"there is no file {InputException.Quote($"{kind}/{name}")}")).RequireAuthorization(Permission.Administer).WithSummary("Deletes a file.");
    }

    private static async Task<Ok<ComingNeedReply>> ComingAsync(string id, string? cutOff, string? scenario, NetworkStore networks, Views views, ScenarioAccess scenarios)
    {
        (_, Network network, LocalCalendar calendar) = await networks.CurrentAsync();
        Node node = RegionBuilder.Studied(network.NodeAt(id));
        int start = cutOff is null ? 0 : NeedRequest.ParseCutOff(cutOff);
        NodeView view = await views.OfAsync(node, await scenarios.FindAsync(scenario)) ?? throw StatusException.NotFound($"node '{node.Id}' has no forecast yet");
        return TypedResults.Ok(ComingNeedReply.Of(node, Series.From(view.Basis.Range, view.Basis.With(view.Planned, node).NetAt), calendar, start));
    }

    private static async Task<Accepted<StudyReply>> StartAsync(StudyBody body, ClaimsPrincipal user, NetworkStore networks, NeedStore store, IGrainFactory grains, TwinClock clock, TimeProvider realTime)
    {
        NeedRequest request = body.ToRequest();
        Network network = (await networks.CurrentAsync()).Network;
        Array.ForEach([request.Node, request.LinkNode ?? request.Node], id => RegionBuilder.Studied(network[id]));
        NeedScenario.Chosen(request, (await store.InputsAsync()).Futures);

        // Whole days, so that the studies of one day share their fits.
        var job = new NeedJob(RandomNumberGenerator.GetHexString(16, lowercase: true), user.Identity!.Name!, realTime.GetUtcNow(), clock.Current.UtcMidnight, request);
        await store.AddAsync(job);
        await grains.GetGrain<INeedJobGrain>(job.Id).TendAsync();
        return TypedResults.Accepted($"{TwinApi.Root}/need/studies/{job.Id}", StudyReply.Of(job));
    }

    private static async Task<Ok<StudyResultReply>> ResultAsync(string study, NeedStore store, TwinStatusSource status) =>
        TypedResults.Ok(StudyResultReply.Of(await FinishedAsync(study, store), (await status.ReadAsync()).Simulated));

    private static async Task<FileContentHttpResult> ReportAsync(string study, NeedStore store, TwinStatusSource status)
    {
        using var text = new StringWriter();
        NeedReport.Write(text, await FinishedAsync(study, store), (await status.ReadAsync()).Simulated);
        return TypedResults.File(System.Text.Encoding.UTF8.GetBytes(text.ToString()), "text/html; charset=utf-8", $"need-{study}.html");
    }

    private static async Task<Ok<StudyReply>> CancelAsync(string study, ClaimsPrincipal user, NeedStore store, IGrainFactory grains)
    {
        string owner = (await JobAsync(study, store)).Owner;
        if (owner != user.Identity!.Name && !user.IsInRole(EnumNames.Of(Role.Admin)))
        {
            throw new StatusException(StatusCodes.Status403Forbidden, $"the study belongs to the key '{owner}'");
        }

        await grains.GetGrain<INeedJobGrain>(study).CancelAsync();
        return TypedResults.Ok(StudyReply.Of(await JobAsync(study, store)));
    }

    private static async Task<NoContent> DeleteAsync(string study, ClaimsPrincipal user, NeedStore store, IGrainFactory grains)
    {
        await CancelAsync(study, user, store, grains);
        await store.DeleteAsync(study);
        return TypedResults.NoContent();
    }

    private static async Task<StudyInputsReply> InputsAsync(NeedStore store) => new(
        await store.InputNamesAsync(),
        [.. (await store.InputsAsync()).Futures.GroupBy(size => size.Pathway).OrderBy(pathway => pathway.Key, StringComparer.Ordinal)
            .Select(pathway => (pathway.Key, Years: NeedScenario.YearsOf([.. pathway]))).Where(one => one.Years.Length > 0).Select(one => new KnownPathway(one.Key, one.Years[0], one.Years[^1]))],
        []);

    private static async Task<StudyInputsReply> AddInputsAsync(string kind, HttpRequest request, NeedStore store)
    {
        Func<TableFile, NeedInputs> read = kind switch
        {
            "scenarios" => file => NeedInputs.None with { Futures = FutureTables.Read(file) },
            "heat" => file => NeedInputs.None with { Heat = [DeviceFiles.Read(file)] },
            "ev" => file => NeedInputs.None with { Evs = [DeviceFiles.Read(file)] },
            _ => throw new InputException($"the kind {InputException.Quote(kind)} is not scenarios, heat or ev"),
        };
        (ReadOptions options, var log) = (ReadOptions.From(ReadOptions.ForTables, option => request.Query[option.Name].FirstOrDefault()), new ReadLog());
        await store.AddInputsAsync(await Uploads.ReadAsync(request, (paths, _) => Task.Run(() => paths.ConvertAll(path => ($"{kind}/{Path.GetFileName(path)}", read(new TableFile(path, options, log)))))));
        return await InputsAsync(store) with { Notes = log.Notes };
    }

    private static async Task<NeedJob> JobAsync(string id, NeedStore store) => await store.FindAsync(id) ?? throw StatusException.NotFound($"there is no study {InputException.Quote(id)}");

    private static async Task<NeedResult> FinishedAsync(string id, NeedStore store) =>
        await store.ResultAsync<NeedResult>(id) ?? throw new ConflictException($"the study has no result: its state is {EnumNames.Of((await JobAsync(id, store)).State)}");
}

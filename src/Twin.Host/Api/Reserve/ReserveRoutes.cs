using System.Globalization;
using Microsoft.AspNetCore.Http.HttpResults;
using Twin.Models;

namespace Twin.Host;

/// <summary>Any node's reserve, why it is what it is, and how it has fared.</summary>
internal static class ReserveRoutes
{
    private const int DaysEvaluated = 365, MostLevels = 8;

    /// <summary>A run that takes longer goes on, and the caller is told to ask again.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    public static void MapReserveRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder reserve = api.MapGroup("nodes/{id}/reserve").WithTags("Reserve");
        reserve.MapGet("", DayAsync).OffersCsv()
            .WithSummary("A day's reserve, by default the latest that is due, at every lead time and the risk levels 0.99 and 0.997. 202 while its models are being trained.");
        reserve.MapGet("explanation", ExplainAsync).WithSummary("The lines that add up to one half-hour's reserve. The lead time is 4 hours and the risk level 0.997 by default.");
        reserve.MapGet("short-notice", ShortNoticeAsync).OffersCsv().WithSummary("The next four hours' reserve, corrected by the latest error.");
        reserve.MapGet("evaluation", EvaluateAsync).OffersCsv().WithSummary("How the stored runs fared beside a constant reserve. The default is the last year.");
        reserve.MapGet("report", ReportAsync).WithSummary("A day's reserve as one HTML file, with a waterfall for each half-hour at the lead time.");
    }

    private static double Level(string? text) => text is null ? ReserveRun.DefaultLevel
        : TailTable.CheckLevel(double.TryParse(text, CultureInfo.InvariantCulture, out double level) ? level : throw new InputException($"risk {InputException.Quote(text)} is not a number such as 0.997"));

    private static DateOnly? Date(string? text) => text is null ? null : DateOnly.FromDateTime(RouteValues.Time("day", text).DateTime);

    private static int Lead(int? lead) => LeadTimes.Checked(lead ?? LeadTimes.Reference);

    private static async Task<Results<Ok<ReserveReply>, Accepted<PendingReply>>> DayAsync(string id, string? day, int? lead, string? risk, int? revision, [AsParameters] Access access)
    {
        IReadOnlyList<int> leads = lead is null ? LeadTimes.All : [Lead(lead)];
        double[] levels = risk is null ? [0.99, ReserveRun.DefaultLevel] : [.. risk.Split(',', MostLevels).Select(Level)];
        (Node node, ReserveSchedule schedule) = await access.NodeAsync(id);
        DateOnly date = Date(day) ?? schedule.LastDue(access.Clock.Current);
        if (date >= schedule.DayOf(access.Clock.Current) && date <= schedule.LastDue(access.Clock.Current) && await access.Records.RunsAsync(node.Id, date, date, []) is var made and ([] or [{ Run.Late: [_, ..] }]))
        {
            Task running = access.Grains.Of(node).SetReserveAsync();
            if (await Task.WhenAny(running, Task.Delay(LongestWait)) == running)
            {
                await running;
            }
            else if (made is [])
            {
                running.Ignore();
                return TypedResults.Accepted((string?)null, new PendingReply("the reserve's models are being trained; ask again in a few seconds"));
            }
        }

        return TypedResults.Ok(ReserveReply.Of(node.Id, await access.RunAsync(node, date, leads, revision), leads, levels, access.Plan.IsDemo));
    }

    private static async Task<ReserveExplanationReply> ExplainAsync(string id, string? time, int? lead, string? risk, int? revision, [AsParameters] Access access)
    {
        (Node node, ReserveSchedule schedule) = await access.NodeAsync(id);
        (var at, double level) = (HalfHour.StartingAt(RouteValues.Time("time", time ?? throw Problems.Missing("time"))), Level(risk));
        LeadReserve reserve = (await access.RunAsync(node, schedule.DayOf(at), [Lead(lead)], revision)).Run.At(Lead(lead));
        return new ReserveExplanationReply(node.Id, Wire.Time(at), reserve.Lead, level, SideExplanation.Of(reserve.Positive, at, level), SideExplanation.Of(reserve.Negative, at, level));
    }

    private static async Task<Ok<ShortNoticeReply>> ShortNoticeAsync(string id, int? lead, string? risk, [AsParameters] Access access)
    {
        (Node node, ReserveSchedule schedule) = await access.NodeAsync(id);
        (HalfHour now, double level) = (access.Clock.Current, Level(risk));
        var around = new HalfHourRange(now - LeadModel.ShortNoticeHalfHours, now + LeadModel.ShortNoticeHalfHours);
        ReserveRun current = (await access.RunAsync(node, schedule.DayOf(now), [], null)).Run;
        ReserveRun[] runs = [.. (await access.Records.RunsAsync(node.Id, schedule.DayOf(around.Start), schedule.DayOf(around.End), [Lead(lead)])).Select(stored => stored.Run)];
        var corrected = new ShortNotice(runs, await access.Records.InputsAsync(node, around, current.IsLocal), Lead(lead), now);
        return TypedResults.Ok(new ShortNoticeReply(node.Id, Lead(lead), level, Wire.Time(corrected.LatestError), [
            .. from run in runs
               from time in run.Range.Intersect(new HalfHourRange(now, around.End)).Times
               let set = run.At(Lead(lead))
               select new ShortNoticePoint(
                   Wire.Time(time), Wire.Mw(corrected.At(set.Positive, time, level)), Wire.Mw(corrected.At(set.Negative, time, level)), Wire.Mw(set.Positive.At(time, level)), Wire.Mw(set.Negative.At(time, level)))]));
    }

    private static async Task<Ok<EvaluationReply>> EvaluateAsync(string id, string? from, string? to, int? lead, string? risk, [AsParameters] Access access)
    {
        (Node node, ReserveSchedule schedule) = await access.NodeAsync(id);
        return TypedResults.Ok(new EvaluationReply(
            node.Id, Lead(lead), Level(risk), access.Plan.IsDemo, await access.ScoresAsync(node, schedule, RouteValues.Range(from, to, access.Clock.Current, DaysEvaluated), Lead(lead), Level(risk))));
    }

    private static async Task<FileContentHttpResult> ReportAsync(string id, string? day, int? lead, string? risk, [AsParameters] Access access)
    {
        (Node node, ReserveSchedule schedule) = await access.NodeAsync(id);
        StoredRun stored = await access.RunAsync(node, Date(day) ?? schedule.LastDue(access.Clock.Current), LeadTimes.All, null);
        List<ReserveScore> scores = await access.ScoresAsync(node, schedule, RouteValues.Range(null, null, access.Clock.Current, DaysEvaluated), Lead(lead), Level(risk));
        using var text = new StringWriter();
        new ReserveReport(stored.Run, (await access.Networks.CurrentAsync()).Calendar, Lead(lead), Level(risk)).Write(text, $"{node.Name}{(access.Plan.IsDemo ? " (simulated data)" : "")}", scores, []);
        return TypedResults.File(System.Text.Encoding.UTF8.GetBytes(text.ToString()), "text/html; charset=utf-8", $"reserve-{stored.Day:O}.html");
    }

    private sealed record Access(NetworkStore Networks, ReserveRecords Records, IGrainFactory Grains, TwinClock Clock, ServerPlan Plan)
    {
        public async Task<(Node, ReserveSchedule)> NodeAsync(string id)
        {
            (_, Network network, LocalCalendar calendar) = await Networks.CurrentAsync();
            return (Network.CarriesFlow(network.NodeAt(id)) ? network.NodeAt(id) : throw new InputException("a portfolio has no flow of its own, and so no reserve"), new ReserveSchedule(calendar));
        }

        public async Task<StoredRun> RunAsync(Node node, DateOnly day, IEnumerable<int> leads, int? revision) =>
            await Records.RunsAsync(node.Id, day, day, leads.Append(LeadTimes.Reference), revision) is [var stored] && stored.Revision == (revision ?? stored.Revision) ? stored : throw StatusException.NotFound(
                $"node '{node.Id}' has no {(revision is null ? "" : $"revision {revision} of a ")}reserve for {day:O}: a day's is set at 10:30 on the day before, once some forecasts have met their outturn");

        public async Task<List<ReserveScore>> ScoresAsync(Node node, ReserveSchedule schedule, HalfHourRange range, int lead, double level)
        {
            bool isLocal = await Records.IsLocalAsync(node);
            ReserveRun[] runs = [.. (await Records.RunsAsync(node.Id, schedule.DayOf(range.Start), schedule.DayOf(range.End), [lead]))
                .Where(stored => stored.Run.IsLocal == isLocal).Select(stored => stored.Run with { Range = stored.Run.Range.Intersect(range) })];
            return runs.Length == 0 ? [] : ReserveEvaluation.Of(runs, await Records.InputsAsync(node, runs[0].Range.Cover(runs[^1].Range), isLocal), lead, level);
        }
    }
}

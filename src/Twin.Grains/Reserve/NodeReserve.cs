using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>What the reserves of a silo's nodes share.</summary>
internal sealed record ReserveServices(ReserveRecords Records, ReserveStore Store, Counters Counters, StudyWorker Studies);

/// <summary>One node's daily reserve runs: the durable shell around <see cref="ReserveModels"/>.</summary>
internal sealed class NodeReserve(NodeServices services)
{
    private Task running = Task.CompletedTask;
    private (DateOnly Due, long Inputs)? tried;
    private DateOnly? completeUntil;

    private ReserveRecords Records => services.Reserve.Records;

    /// <summary>Makes the runs that are due for the reserve day in progress and the next, and again any whose late inputs may have come.</summary>
    public Task CatchUpAsync(NodePlace place) => running = running.IsCompleted ? TryAsync(place) : running;

    private async Task TryAsync(NodePlace place)
    {
        (var schedule, HalfHour now) = (new ReserveSchedule(place.Calendar), services.Clock.Current);
        DateOnly due = schedule.LastDue(now);
        if (completeUntil == due)
        {
            return;
        }

        bool isLocal = await Records.IsLocalAsync(place.Node);
        (DateOnly, long) attempt = (due, isLocal ? -now.Index : await services.Reserve.Counters.ReadAsync(Counter.System));
        if (tried != attempt)
        {
            bool complete = await Task.Run(() => RunAsync(place.Node, schedule, now, isLocal));
            (tried, completeUntil) = (attempt, complete ? due : null);
        }
    }

    /// <returns>Whether nothing is left to try again.</returns>
    private async Task<bool> RunAsync(Node node, ReserveSchedule schedule, HalfHour now, bool isLocal)
    {
        (DateOnly today, DateOnly due) = (schedule.DayOf(now), schedule.LastDue(now));
        List<StoredRun> stored = await Records.RunsAsync(node.Id, today, due, []);
        ReserveInputs? inputs = null;
        bool complete = true;
        for (DateOnly day = today; day <= due; day = day.AddDays(1))
        {
            // Once its day has begun, a run stands whatever it lacked.
            StoredRun? earlier = stored.Find(run => run.Day == day);
            if (earlier is not null && (day == today || (earlier.Run.Late.Length == 0 && earlier.Run.IsLocal == isLocal)))
            {
                continue;
            }

            inputs ??= await Records.InputsAsync(node, new HalfHourRange(now.PlusDays(-TrainingCut.DaysNeeded), now.PlusDays(ReserveRecords.DaysAhead)), isLocal, withWeather: true);
            HalfHour issued = day == today || LateInputs.Of(inputs, schedule.Day(day), schedule.RunFor(day)).Length == 0 ? schedule.RunFor(day) : now;
            string[] late = LateInputs.Of(inputs, schedule.Day(day), issued);
            TrainingCut cut = TrainingCut.For(issued, until => TrainingCut.At(inputs, until));
            complete &= day == today || (cut.Errors > 0 && late.Length == 0);
            if (cut.Errors > 0 && (earlier is null || earlier.Run.IsLocal != isLocal || earlier.Run.Late.Except(late).Any()))
            {
                ReserveModels models = await ModelsAsync(node, inputs, schedule, cut);
                ReserveRun run = await services.Workers.RunAsync(() => models.Run(inputs, schedule, [(schedule.Day(day), issued)])[0]);
                await Records.AddAsync(node.Id, new StoredRun(day, (earlier?.Revision ?? 0) + 1, run), today.AddDays(-services.Options.Value.KeepForecastsDays));
            }
        }

        return complete;
    }

    /// <summary>The system's training takes a model worker. Any other node's waits its turn with the studies, so that readers cannot hold up forecasts.</summary>
    private async Task<ReserveModels> ModelsAsync(Node node, ReserveInputs inputs, ReserveSchedule schedule, TrainingCut cut)
    {
        if (await services.Reserve.Store.ModelsAsync<ReserveModels>(node.Id) is { } kept && kept.Cut.Serves(cut))
        {
            return kept;
        }

        ReserveModels Train() => ReserveModels.Train(inputs, schedule, cut, LeadTimes.All, Math.Max(1, services.Workers.Count - 1));
        ReserveModels models = await (node.Kind == NodeKind.System ? services.Workers.RunAsync(Train) : services.Reserve.Studies.RunAsync(Train, CancellationToken.None));
        await services.Reserve.Store.KeepModelsAsync(node.Id, models);
        return models;
    }
}

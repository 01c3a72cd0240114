using Microsoft.Extensions.Logging;
using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

[Alias("need-job")]
internal interface INeedJobGrain : IGrainWithStringKey
{
    /// <summary>Starts the stored job unless it is under way or has ended. After a restart it goes on from the fits that were stored.</summary>
    [Alias("tend")]
    Task TendAsync();

    /// <summary>It does nothing to a job that has ended.</summary>
    [Alias("cancel")]
    Task CancelAsync();
}

[GrainType("need-job")]
internal sealed partial class NeedJobGrain(NeedStore store, LiveRegions regions, StudyWorker worker, ILogger<NeedJobGrain> logger) : Grain, INeedJobGrain, IDisposable
{
    private const double ShareOfFitting = 0.85;

    private readonly CancellationTokenSource stop = new();
    private Task running = Task.CompletedTask;

    public async Task TendAsync()
    {
        if (running.IsCompleted && await store.FindAsync(this.GetPrimaryKeyString()) is { State: JobState.Running } job)
        {
            running = RunAsync(job, stop.Token);
        }
    }

    public async Task CancelAsync()
    {
        if (await store.FindAsync(this.GetPrimaryKeyString()) is { } job)
        {
            await store.UpdateAsync(job with { State = JobState.Cancelled, Detail = "Cancelled" });
        }

        DeactivateOnIdle();
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => stop.CancelAsync();

    public void Dispose() => stop.Dispose();

    private async Task RunAsync(NeedJob job, CancellationToken cancel)
    {
        try
        {
            await store.UpdateAsync(job with { Progress = 0, Detail = "Reading the history" });
            (NeedRegion[] places, LocalCalendar calendar) = await regions.ReadAsync(job, cancel);
            NeedInputs inputs = await store.InputsAsync();
            NeedStudy study = await worker.RunAsync(() => new NeedStudy(job.Request, places, inputs, calendar), cancel);
            PartFit[] fits = await FitAsync(job, study, calendar, cancel);
            PortfolioReach? reach = await regions.ReachAsync(job.Request.Node);

            await store.UpdateAsync(job with { Progress = ShareOfFitting, Detail = "Measuring the days" });
            string result = await worker.RunAsync(() => StoredJson.Write(study.Run(fits, reach, new ParallelOptions { MaxDegreeOfParallelism = 1, CancellationToken = cancel }, _ => { }).Result), cancel);
            await store.UpdateAsync(job with { State = JobState.Done, Progress = 1, Detail = "Done" }, result);
        }
        catch (Exception e) when (cancel.IsCancellationRequested || e is OperationCanceledException or TimeoutException or OrleansException)
        {
            // A silo has gone, or this one is stopping. The job is still stored as running, and is taken up again.
            LogInterrupted(job.Id, e.Message);
        }
        catch (Exception e)
        {
            LogFailed(e is InputException ? null : e, job.Id, e.Message);
            await store.UpdateAsync(job with { State = JobState.Failed, Detail = e is InputException ? e.Message : "the study met a fault in the twin, which its log describes" });
        }
    }

    private async Task<PartFit[]> FitAsync(NeedJob job, NeedStudy study, LocalCalendar calendar, CancellationToken cancel)
    {
        (int count, int done) = (study.ToFit.Length, 0);
        Task ReportAsync() => store.UpdateAsync(job with { Progress = ShareOfFitting * done / Math.Max(1, count), Detail = $"Fitting the models: {done} of {count} done" });
        await ReportAsync();
        return await Task.WhenAll(study.ToFit.Select(async history =>
        {
            byte[] packed = history.Pack();
            string fingerprint = PartHistory.Fingerprint(packed, study.TrendYear, calendar);
            byte[]? fit;
            while ((fit = await store.FitAsync(fingerprint)) is null)
            {
                await GrainFactory.GetGrain<INeedFitGrain>(fingerprint).FitAsync(packed, study.TrendYear, cancel);
            }

            done++;
            await ReportAsync();
            return PartFit.Unpack(fit);
        }));
    }

    [LoggerMessage(LogLevel.Debug, "The study {Job} was interrupted: {Cause}")]
    private partial void LogInterrupted(string job, string cause);

    [LoggerMessage(LogLevel.Warning, "The study {Job} failed: {Cause}")]
    private partial void LogFailed(Exception? exception, string job, string cause);
}

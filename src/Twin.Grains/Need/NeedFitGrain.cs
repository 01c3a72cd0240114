using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Fits one part. Its key is the fingerprint of its order, so the parts of a study land on different silos and equal orders share a fit.</summary>
[Alias("need-fit")]
internal interface INeedFitGrain : IGrainWithStringKey
{
    /// <summary>Completes once the fit is stored under the grain's key.</summary>
    [Alias("fit"), ResponseTimeout("02:00:00")]
    Task FitAsync([Immutable] byte[] history, int trendYear, CancellationToken cancel);
}

[GrainType("need-fit")]
internal sealed class NeedFitGrain(NeedStore store, NetworkStore networks, StudyWorker worker) : Grain, INeedFitGrain
{
    public async Task FitAsync(byte[] history, int trendYear, CancellationToken cancel)
    {
        if (await store.FitAsync(this.GetPrimaryKeyString()) is null)
        {
            LocalCalendar calendar = (await networks.CurrentAsync()).Calendar;
            await store.KeepFitAsync(
                this.GetPrimaryKeyString(), await worker.RunAsync(() => PartFit.Of(PartHistory.Unpack(history), trendYear, calendar, _ => cancel.ThrowIfCancellationRequested()).Pack(), cancel));
        }

        DeactivateOnIdle();
    }
}

/// <summary>Gives studies one thread in each silo, apart from the model workers, so that a long fit never holds up a forecast.</summary>
internal sealed class StudyWorker : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);

    public async Task<T> RunAsync<T>(Func<T> work, CancellationToken cancel)
    {
        await turn.WaitAsync(cancel);
        try
        {
            return await Task.Factory.StartNew(work, cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();
}

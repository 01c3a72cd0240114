using Microsoft.Extensions.Options;

namespace Twin.Grains;

/// <summary>Runs models off the grains' turns, a bounded number at a time, so that readings still flow during a fit.</summary>
internal sealed class ModelWorkers
{
    private readonly TaskScheduler scheduler;

    public ModelWorkers(IOptions<TwinOptions> options)
    {
        Count = options.Value.ModelWorkers > 0 ? options.Value.ModelWorkers : Environment.ProcessorCount;
        scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, Count).ConcurrentScheduler;

        // The workers borrow pool threads for whole fits, and the pool is slow to add more by itself.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, Count + (2 * Environment.ProcessorCount)), ports);
    }

    public int Count { get; }

    public Task<T> RunAsync<T>(Func<T> work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.DenyChildAttach | TaskCreationOptions.HideScheduler, scheduler);
}

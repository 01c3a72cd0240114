namespace Twin.Grains;

/// <summary>Lets the steps of a reentrant grain run one at a time, in order, across their awaits. For use on one grain's turns.</summary>
internal sealed class AsyncLock
{
    private Task last = Task.CompletedTask;

    public async Task<T> RunAsync<T>(Func<Task<T>> step)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task before = last;
        last = done.Task;
        try
        {
            await before;
            return await step();
        }
        finally
        {
            done.SetResult();
        }
    }

    public Task RunAsync(Func<Task> step) => RunAsync(async () =>
    {
        await step();
        return true;
    });
}

namespace Twin.Grains;

/// <summary>A pass over the network that runs in the background of one grain, one at a time. Asked for while it runs, it runs once more.</summary>
internal sealed class Sweep(Func<Task> pass)
{
    private Task running = Task.CompletedTask;
    private bool due;

    /// <returns>Completes once a pass that began after this call has ended. It need not be awaited.</returns>
    public Task StartAsync()
    {
        due = true;
        return running = running.IsCompleted ? RunAsync() : running;
    }

    private async Task RunAsync()
    {
        while (due)
        {
            due = false;
            await pass();
        }
    }
}

namespace Twin.Grains.Tests;

/// <summary>Holds contributions back from the real stream, so that a test can drop, repeat or reorder them.</summary>
internal sealed class Faults
{
    private readonly List<Func<Task>> held = [];

    public bool Holding { get; set; }

    /// <summary>Stops holding, and gives the sends that were held, oldest first.</summary>
    public Func<Task>[] Release()
    {
        lock (held)
        {
            Func<Task>[] sends = [.. held];
            held.Clear();
            Holding = false;
            return sends;
        }
    }

    public Task Pass(Func<Task> send)
    {
        lock (held)
        {
            held.AddRange(Holding ? [send] : []);
            return Holding ? Task.CompletedTask : send();
        }
    }
}

internal sealed class UnreliableUplink(StreamUplink stream, Faults faults) : IUplink
{
    public Task PublishAsync(string parent, Contribution contribution) => faults.Pass(() => stream.PublishAsync(parent, contribution));
}

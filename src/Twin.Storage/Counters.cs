namespace Twin.Storage;

/// <summary>The stored numbers that count each kind of change. Their names are stored: never change one.</summary>
internal enum Counter
{
    /// <summary>Any change to the nodes or the calendar.</summary>
    Network,

    /// <summary>Any new or changed weather.</summary>
    Weather,

    /// <summary>Requests for a forecast run.</summary>
    RunRequests,

    /// <summary>Requests to refit every model.</summary>
    RefitRequests,

    /// <summary>Any change to the mapping of signals.</summary>
    Signals,

    /// <summary>Any change to units, their meters, events or providers.</summary>
    Flex,

    /// <summary>Any curtailment that is instructed or withdrawn.</summary>
    Curtailments,

    /// <summary>Any change to the system's forecasts, outturns or balancing units.</summary>
    System,

    /// <summary>Any deletion of old weather.</summary>
    WeatherPruned,
}

/// <summary>Durable counters, by which caches and schedules learn that something changed, even across a restart.</summary>
internal sealed class Counters(Database database)
{
    private readonly Lock gate = new();
    private volatile Snapshot? known;
    private Task<Snapshot> running = Task.FromResult(new Snapshot(-1, []));
    private Task<Snapshot>? next;

    public static long Increment(Transaction transaction, Counter counter)
    {
        transaction.RaisedCounter = true;
        return (long)transaction.Scalar("INSERT INTO counters VALUES (@p0, 1) ON CONFLICT (name) DO UPDATE SET value = counters.value + 1 RETURNING value", counter.ToString())!;
    }

    public Task IncrementAsync(Counter counter) => database.WriteAsync(transaction => Increment(transaction, counter));

    /// <summary>Never older than the call. Every grain asks at every step, so a lone process remembers, and in a cluster callers share a query.</summary>
    public async ValueTask<long> ReadAsync(Counter counter) =>
        (known is { } kept && kept.Commits == database.CounterCommits ? kept : database.Engine.IsShared ? await NextAsync() : known = await QueryAsync()).Values[(int)counter];

    private Task<Snapshot> NextAsync()
    {
        lock (gate)
        {
            return next ??= running.ContinueWith(
                _ =>
                {
                    lock (gate)
                    {
                        next = null;
                        return running = Task.Run(QueryAsync);
                    }
                },
                TaskScheduler.Default).Unwrap();
        }
    }

    private async Task<Snapshot> QueryAsync()
    {
        long commits = database.CounterCommits;
        Dictionary<string, long> stored = (await database.QueryAsync<(string, long)>("SELECT name, value FROM counters")).ToDictionary();
        return new Snapshot(commits, Array.ConvertAll(Enum.GetValues<Counter>(), counter => stored.GetValueOrDefault(counter.ToString())));
    }

    private sealed record Snapshot(long Commits, long[] Values);
}

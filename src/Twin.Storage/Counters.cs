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
}

/// <summary>Durable counters, by which caches and schedules learn that something changed, even across a restart.</summary>
internal sealed class Counters(Database database)
{
    public static long Increment(Transaction transaction, Counter counter) => (long)transaction.Scalar(
        "INSERT INTO counters VALUES (@p0, 1) ON CONFLICT (name) DO UPDATE SET value = counters.value + 1 RETURNING value", counter.ToString())!;

    public Task IncrementAsync(Counter counter) => database.WriteAsync(transaction => Increment(transaction, counter));

    public async Task<long> ReadAsync(Counter counter) =>
        (await database.QueryAsync<long>("SELECT value FROM counters WHERE name = @name", new { name = counter.ToString() })).FirstOrDefault();
}

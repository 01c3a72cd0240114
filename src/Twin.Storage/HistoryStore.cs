using Twin.Domain;

namespace Twin.Storage;

/// <summary>The versions of what a node has stored. Each rises by one with every write.</summary>
internal sealed record NodeHead(string Node, long HistoryVersion, long ForecastVersion, HalfHour? FirstReading);

/// <summary>One UTC day of a node's observations, and the history version that last changed it.</summary>
internal sealed record ObservationDay(int Day, long Version, Observations Observations);

/// <summary>A reading that a later one for the same half-hour took the place of.</summary>
internal sealed record ReplacedReading(Reading Reading, DateTimeOffset ReplacedAt);

/// <summary>One step of a node's history, stored whole or not at all.</summary>
/// <param name="Readings">By UTC day, each in full.</param>
internal sealed record HistoryWrite(
    string Node,
    long Version,
    HalfHour? FirstReading,
    IReadOnlyDictionary<int, MeterHistory> Readings,
    IReadOnlyList<ReplacedReading> Replaced,
    IReadOnlyList<ObservationDay> Observations);

/// <summary>Each node's readings and observations, a block for each UTC day. Only a node's own grain writes them.</summary>
internal sealed class HistoryStore(Database database)
{
    private const string HeadColumns = "node, history_version, forecast_version, first_reading";

    public async Task<NodeHead> HeadAsync(string node) =>
        (await HeadsAsync($"SELECT {HeadColumns} FROM node_heads WHERE node = @node", new { node })).FirstOrDefault() ?? new NodeHead(node, 0, 0, null);

    /// <summary>The heads of those children that have stored anything.</summary>
    public Task<List<NodeHead>> HeadsBelowAsync(string parent) =>
        HeadsAsync($"SELECT {HeadColumns} FROM nodes JOIN node_heads ON node = id WHERE parent = @parent", new { parent });

    /// <summary>The heads of the nodes that have a reading.</summary>
    public Task<List<NodeHead>> MeteredHeadsAsync() =>
        HeadsAsync($"SELECT {HeadColumns} FROM nodes JOIN node_heads ON node = id WHERE first_reading IS NOT NULL", new { });

    /// <summary>The stored days that touch the range, by UTC day.</summary>
    public async Task<Dictionary<int, MeterHistory>> ReadingDaysAsync(string node, HalfHourRange range) =>
        (await database.QueryAsync<(int Day, byte[] Block)>("SELECT day, block FROM readings WHERE node = @node AND day BETWEEN @first AND @last", Days(node, range)))
        .ToDictionary(row => row.Day, row => HistoryBlocks.ToMeterHistory(row.Block));

    public async Task<MeterHistory> ReadingsAsync(string node, HalfHourRange range) => MeterHistory.Layered((await ReadingDaysAsync(node, range)).Values).Within(range);

    public async Task<List<ReplacedReading>> ReplacedReadingsAsync(string node, HalfHourRange range) =>
        (await database.QueryAsync<(int Time, long At, double Mw, double? Mvar, double? Capacity)>(
            "SELECT time, replaced_at_ms, mw, mvar, capacity_mw FROM replaced_readings WHERE node = @node AND time >= @start AND time < @end ORDER BY time, version",
            new { node, start = range.Start.Index, end = range.End.Index }))
        .ConvertAll(row => new ReplacedReading(
            new Reading(new HalfHour(row.Time), row.Mw, row.Mvar ?? double.NaN, row.Capacity ?? double.NaN), DateTimeOffset.FromUnixTimeMilliseconds(row.At)));

    public async Task<List<ObservationDay>> ObservationDaysAsync(string node, HalfHourRange range) =>
        (await database.QueryAsync<(int Day, long Version, byte[] Block)>(
            "SELECT day, version, block FROM observations WHERE node = @node AND day BETWEEN @first AND @last", Days(node, range)))
        .ConvertAll(row => new ObservationDay(row.Day, row.Version, HistoryBlocks.ToObservations(row.Block)));

    public async Task<Observations> ObservationsAsync(string node, HalfHourRange range) =>
        Observations.Joined(range, (await ObservationDaysAsync(node, range)).Select(day => day.Observations));

    /// <summary>Every node's observation of one half-hour.</summary>
    public async Task<Dictionary<string, Observation>> AllAtAsync(HalfHour time) =>
        (await database.QueryAsync<(string Node, byte[] Block)>("SELECT node, block FROM observations WHERE node IN (SELECT id FROM nodes) AND day = @day", new { day = time.UtcDay }))
        .ToDictionary(row => row.Node, row => HistoryBlocks.ToObservations(row.Block)[time]);

    /// <summary>The days whose observations changed after a version. Version 0 gives every day.</summary>
    public Task<List<int>> DaysChangedAfterAsync(string node, long version) =>
        database.QueryAsync<int>("SELECT day FROM observations WHERE node = @node AND version > @version", new { node, version });

    public Task<List<int>> DaysWithReadingsAsync(string node) => database.QueryAsync<int>("SELECT day FROM readings WHERE node = @node", new { node });

    public Task WriteAsync(HistoryWrite write)
    {
        (int Day, byte[] Block)[] readings = [.. write.Readings.Select(day => (day.Key, day.Value.ToBytes()))];
        (int Day, byte[] Block)[] observations = [.. write.Observations.Select(day => (day.Day, day.Observations.ToBytes()))];
        return database.WriteOwnedAsync(transaction =>
        {
            // Of two activations of one grain, as a split cluster can briefly have, only the first may take a version.
            transaction.Queue(
                () => new StaleWriteException(write.Node, write.Version),
                """
                INSERT INTO node_heads (node, history_version, first_reading) VALUES (@p0, @p1, @p2)
                ON CONFLICT (node) DO UPDATE SET history_version = @p1, first_reading = @p2 WHERE node_heads.history_version = @p1 - 1
                """,
                write.Node, write.Version, write.FirstReading?.Index);

            foreach ((int day, byte[] block) in readings)
            {
                transaction.Queue("INSERT INTO readings VALUES (@p0, @p1, @p2) ON CONFLICT (node, day) DO UPDATE SET block = excluded.block", write.Node, day, block);
            }

            foreach ((Reading reading, DateTimeOffset at) in write.Replaced)
            {
                transaction.Queue(
                    "INSERT INTO replaced_readings VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6)",
                    write.Node, reading.Time.Index, write.Version, at.ToUnixTimeMilliseconds(), reading.Mw, reading.Mvar, reading.CapacityMw);
            }

            foreach ((int day, byte[] block) in observations)
            {
                transaction.Queue(
                    "INSERT INTO observations VALUES (@p0, @p1, @p2, @p3) ON CONFLICT (node, day) DO UPDATE SET version = excluded.version, block = excluded.block",
                    write.Node, day, write.Version, block);
            }
        });
    }

    private static object Days(string node, HalfHourRange range) => new { node, first = range.Start.UtcDay, last = (range.End - 1).UtcDay };

    private async Task<List<NodeHead>> HeadsAsync(string sql, object parameters) =>
        (await database.QueryAsync<(string Node, long History, long Forecast, int? First)>(sql, parameters))
        .ConvertAll(row => new NodeHead(row.Node, row.History, row.Forecast, row.First is { } first ? new HalfHour(first) : null));
}

/// <summary>A write that was made from a version which is no longer the latest.</summary>
internal sealed class StaleWriteException(string node, long version) : Exception($"node '{node}' has already stored version {version}");

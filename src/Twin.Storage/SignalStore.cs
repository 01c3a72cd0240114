using Twin.Domain;

namespace Twin.Storage;

/// <summary>The mapping of measurement ids, cached until it changes, and their raw samples.</summary>
internal sealed class SignalStore(Database database, Counters counters)
{
    private const int SamplesInAWrite = 20_000;

    private volatile CachedMap cached = new(0, SignalMap.Empty);

    public async Task<SignalMap> MapAsync()
    {
        long version = await counters.ReadAsync(Counter.Signals);
        CachedMap current = cached;
        if (current.Version != version)
        {
            var rows = await database.QueryAsync<(string Id, string Node, string Circuit, string Unit, double Multiplier, int Polarity, double? Kv, double PowerFactor, double Stale, int From, int To)>(
                "SELECT id, node, circuit, unit, multiplier, polarity, kv, power_factor, stale_minutes, in_service_from, in_service_to FROM signals");
            cached = current = new CachedMap(version, new SignalMap(rows.Select(row => Signal.Checked(
                row.Id, row.Node, row.Unit, row.Circuit, row.Multiplier, row.Polarity, row.Kv, row.PowerFactor, row.Stale, new HalfHour(row.From), new HalfHour(row.To)))));
        }

        return current.Map;
    }

    /// <summary>Removes every mapping of the ids and adds the signals, as one change.</summary>
    public Task ReplaceAsync(IReadOnlyCollection<string> ids, IReadOnlyCollection<Signal> signals) => database.WriteAsync(transaction =>
    {
        Counters.Increment(transaction, Counter.Signals);
        foreach (string id in ids)
        {
            transaction.Queue("DELETE FROM signals WHERE id = @p0", id);
        }

        foreach (Signal signal in signals)
        {
            transaction.Queue(
                "INSERT INTO signals VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6, @p7, @p8, @p9, @p10)",
                signal.Id, signal.Node, signal.Circuit, signal.Unit.Symbol, signal.Multiplier, signal.Polarity, signal.Kv, signal.PowerFactor,
                signal.StaleAfter.TotalMinutes, signal.InService.Start.Index, signal.InService.End.Index);
        }
    });

    /// <summary>A later sample for a time replaces the earlier, by the rule of <see cref="SignalSample.Replaces"/>.</summary>
    public async Task AddSamplesAsync(IEnumerable<(string Signal, SignalSample Sample)> samples)
    {
        foreach ((string Signal, SignalSample Sample)[] batch in samples.Chunk(SamplesInAWrite))
        {
            await database.WriteAsync(transaction => Array.ForEach(batch, one => transaction.Queue(
                """
                INSERT INTO samples VALUES (@p0, @p1, @p2, @p3) ON CONFLICT (signal, time_ms) DO UPDATE SET value = excluded.value, estimated = excluded.estimated
                WHERE samples.estimated = 1 OR excluded.estimated = 0 OR samples.value IS NULL
                """,
                one.Signal, Milliseconds(one.Sample.Ticks), one.Sample.Value, one.Sample.Estimated)));
        }
    }

    /// <summary>Deletes every sample from before the time, a signal at a time so that other writes can pass.</summary>
    public async Task PruneAsync(HalfHour before)
    {
        for (string? signal = ""; (signal = (await database.QueryAsync<string?>("SELECT min(signal) FROM samples WHERE signal > @signal", new { signal }))[0]) is not null;)
        {
            await database.WriteAsync(transaction => transaction.Execute("DELETE FROM samples WHERE signal = @p0 AND time_ms < @p1", signal, before.Start.ToUnixTimeMilliseconds()));
        }
    }

    /// <summary>The samples that hold at any time in the range, in order.</summary>
    public async Task<SignalSample[]> SamplesAsync(Signal signal, HalfHourRange range) =>
        [.. (await database.QueryAsync<(long Time, double? Value, bool Estimated)>(
            "SELECT time_ms, value, estimated FROM samples WHERE signal = @Id AND time_ms > @from AND time_ms < @to ORDER BY time_ms",
            new { signal.Id, from = (range.Start.Start - signal.StaleAfter).ToUnixTimeMilliseconds(), to = range.End.Start.ToUnixTimeMilliseconds() }))
        .Select(row => new SignalSample(DateTimeOffset.FromUnixTimeMilliseconds(row.Time).UtcTicks, row.Value ?? double.NaN, row.Estimated))];

    /// <summary>From the half-hour of the first sample to that of the last; empty where there are none.</summary>
    public async Task<HalfHourRange> SpanAsync(string signal) =>
        await database.QueryAsync<(long? First, long? Last)>(
            "SELECT (SELECT min(time_ms) FROM samples WHERE signal = @signal), (SELECT max(time_ms) FROM samples WHERE signal = @signal)", new { signal }) is [({ } first, { } last)]
            ? new HalfHourRange(HalfHour.Containing(DateTimeOffset.FromUnixTimeMilliseconds(first)), HalfHour.Containing(DateTimeOffset.FromUnixTimeMilliseconds(last)) + 1)
            : default;

    private static long Milliseconds(long ticks) => new DateTimeOffset(ticks, TimeSpan.Zero).ToUnixTimeMilliseconds();

    private sealed record CachedMap(long Version, SignalMap Map);
}

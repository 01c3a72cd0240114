using Twin.Domain;

namespace Twin.Storage;

/// <summary>A UTC day on which something that a shard's baselines rest on has changed.</summary>
internal readonly record struct FlexChange(int Shard, int Day)
{
    /// <summary>In place of a shard or a day.</summary>
    public const int Every = -1;

    public bool Touches(int shard, HalfHourRange range) =>
        (Shard == Every || Shard == shard) && (Day == Every || !HalfHourRange.OfUtcDay(Day).Intersect(range).IsEmpty);
}

/// <summary>What has changed in each portfolio, written with the change itself, so that no late data goes unsettled.</summary>
internal sealed class FlexChanges(Database database)
{
    public static void Mark(Transaction transaction, IEnumerable<(string Portfolio, FlexChange Change)> changes)
    {
        long version = Counters.Increment(transaction, Counter.Flex);
        foreach ((string portfolio, FlexChange change) in changes.Distinct())
        {
            transaction.Execute(
                "INSERT INTO flex_changes VALUES (@p0, @p1, @p2, @p3) ON CONFLICT (portfolio, shard, day) DO UPDATE SET version = excluded.version", portfolio, change.Shard, change.Day, version);
        }
    }

    /// <returns>The changes, and the version to give next time.</returns>
    public async Task<(FlexChange[] Changes, long Version)> SinceAsync(string portfolio, long version)
    {
        List<(int Shard, int Day, long Version)> rows = await database.QueryAsync<(int, int, long)>(
            "SELECT shard, day, version FROM flex_changes WHERE portfolio = @portfolio AND version > @version", new { portfolio, version });
        return ([.. rows.Select(row => new FlexChange(row.Shard, row.Day))], rows.Select(row => row.Version).Append(version).Max());
    }
}

using Twin.Domain;

namespace Twin.Storage;

/// <summary>The system's forecasts and outturns and its balancing units' data, in a block for each UTC day.</summary>
internal sealed class SystemStore(Database database)
{
    private const byte Format = 1;
    private const int None = -1;

    public async Task<bool> HasAnyAsync() => (await database.QueryAsync<int>("SELECT 1 WHERE EXISTS (SELECT 1 FROM system_series) OR EXISTS (SELECT 1 FROM unit_segments)")).Count > 0;

    /// <summary>Of the whole days that the range touches.</summary>
    public async Task<List<SystemSeries>> SeriesAsync(HalfHourRange range) =>
        (await database.QueryAsync<(int Quantity, int Issued, byte[] Block)>("SELECT quantity, issued, block FROM system_series WHERE day BETWEEN @first AND @last", Days(range)))
        .ConvertAll(row => new SystemSeries((SystemQuantity)row.Quantity, row.Issued == None ? null : new HalfHour(row.Issued), ToSeries(row.Block)));

    /// <summary>Each day of the range that has unit data, with its errors where they have been kept since it last changed.</summary>
    public Task<List<(int Day, byte[]? Errors)>> UnitDaysAsync(HalfHourRange range) => database.QueryAsync<(int, byte[]?)>(
        "SELECT day, block FROM (SELECT DISTINCT day FROM unit_segments WHERE day BETWEEN @first AND @last) AS days LEFT JOIN unit_errors USING (day) ORDER BY day", Days(range));

    /// <summary>All that the day's unit errors depend on.</summary>
    public async Task<SystemData> UnitDataAsync(int day) => new(
        [],
        (await database.QueryAsync<(string Id, int Class)>("SELECT id, class FROM balancing_units")).ToDictionary(row => row.Id, row => (UnitClass)row.Class),
        (await database.QueryAsync<(string Unit, byte[] Block)>("SELECT unit, block FROM unit_segments WHERE day IN (-1, @day - 1, @day)", new { day }))
        .GroupBy(row => row.Unit).ToDictionary(unit => unit.Key, unit => unit.SelectMany(row => ToSegments(row.Block)).ToArray()));

    /// <param name="version">Of <see cref="Counter.System"/> before the data was read. If that has moved on, nothing is kept.</param>
    public Task KeepUnitErrorsAsync(int day, byte[] errors, long version) => database.WriteAsync(transaction => transaction.Execute(
        "INSERT INTO unit_errors SELECT @p0, @p1 FROM counters WHERE name = @p2 AND value = @p3 ON CONFLICT (day) DO NOTHING", day, errors, nameof(Counter.System), version));

    /// <summary>Lays the data over what is stored, whole or not at all.</summary>
    /// <returns>False for a repeat.</returns>
    public async Task<bool> WriteAsync(SystemData data) => !data.IsEmpty && await database.WriteAsync(transaction =>
    {
        bool changed = data.Series.Sum(series => series.Mw.Range.UtcDays.Count(day => Write(transaction, series, day))) > 0;
        HalfHourRange stale = data.Classes.Sum(unit => transaction.Execute(
            "INSERT INTO balancing_units VALUES (@p0, @p1) ON CONFLICT (id) DO UPDATE SET class = @p1 WHERE balancing_units.class <> @p1", unit.Key, (int)unit.Value)) > 0 ? HalfHour.Supported : default;
        foreach ((string unit, UnitSegment[] segments) in data.Segments)
        {
            foreach (IGrouping<int, UnitSegment> day in segments.SelectMany(segment => segment.IsStanding ? [None] : segment.Range.UtcDays, (segment, day) => (segment, day)).GroupBy(one => one.day, one => one.segment))
            {
                stale = Write(transaction, unit, day).Aggregate(stale, (all, segment) => all.Cover(segment.Range));
            }
        }

        // A day's first half-hour looks back at the day before, to tell a ramp.
        _ = stale.IsEmpty ? 0 : transaction.Execute("DELETE FROM unit_errors WHERE day BETWEEN @p0 AND @p1", stale.Start.UtcDay, stale.End.UtcDay);
        return (changed || !stale.IsEmpty) && Counters.Increment(transaction, Counter.System) > 0;
    });

    private static object Days(HalfHourRange range) => new { first = Math.Max(0, range.Start.UtcDay), last = (range.End - 1).UtcDay };

    private static Series ToSeries(byte[] block) => BlockEncoding.Decode(block, Format, (reader, _) => reader.ReadSeries());

    private static UnitSegment[] ToSegments(byte[] block) => BlockEncoding.Decode(block, Format, (reader, _) => reader.ReadArray<UnitSegment>());

    private static bool Write(Transaction transaction, SystemSeries series, int day)
    {
        (int quantity, int issued) = ((int)series.Quantity, series.Issued?.Index ?? None);
        Series stored = transaction.Scalar("SELECT block FROM system_series WHERE day = @p0 AND quantity = @p1 AND issued = @p2", day, quantity, issued) is byte[] block ? ToSeries(block) : Series.Empty;
        var merged = Series.Layered(HalfHourRange.OfUtcDay(day), [stored, series.Mw]);
        return !merged.SameAs(stored.Slice(merged.Range)) && transaction.Execute(
            "INSERT INTO system_series VALUES (@p0, @p1, @p2, @p3) ON CONFLICT (day, quantity, issued) DO UPDATE SET block = excluded.block",
            day, quantity, issued, BlockEncoding.Encode(Format, writer => writer.Write(merged.Slice(merged.KnownRange())))) > 0;
    }

    /// <returns>The segments that were new.</returns>
    private static UnitSegment[] Write(Transaction transaction, string unit, IGrouping<int, UnitSegment> day)
    {
        UnitSegment[] stored = transaction.Scalar("SELECT block FROM unit_segments WHERE day = @p0 AND unit = @p1", day.Key, unit) is byte[] block ? ToSegments(block) : [];
        UnitSegment[] merged = UnitSegment.Merged(stored.Concat(day)), added = [.. merged.Except(stored)];
        _ = added.Length == 0 ? 0 : transaction.Execute(
            "INSERT INTO unit_segments VALUES (@p0, @p1, @p2) ON CONFLICT (day, unit) DO UPDATE SET block = excluded.block", day.Key, unit, BlockEncoding.Encode(Format, writer => writer.WriteArray<UnitSegment>(merged)));
        return added;
    }
}

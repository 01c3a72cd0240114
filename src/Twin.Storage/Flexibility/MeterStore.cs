using Twin.Domain;

namespace Twin.Storage;

/// <summary>A reading of under half an hour.</summary>
internal sealed record MeterPart(string Unit, MeterReading Reading, int Minutes);

/// <summary>A shard's new readings, stored whole or not at all.</summary>
/// <param name="Weeks">Each in full.</param>
internal sealed record MeterWrite(
    List<(string Unit, Series Kwh)> Weeks, IReadOnlyList<MeterPart> Parts, List<(string Unit, HalfHour Time, double Kwh)> Replaced, HashSet<(string Portfolio, FlexChange Change)> Changes);

/// <summary>Each unit's half-hourly kWh to seven digits, a block for each week. Only the unit's shard writes them.</summary>
internal sealed class MeterStore(Database database)
{
    private const byte Format = 1;
    private const int UnitsInAQuery = 500;

    /// <summary>The whole weeks that the range touches.</summary>
    public static IEnumerable<HalfHourRange> WeeksOf(HalfHourRange range) => range.IsEmpty ? []
        : Enumerable.Range(Week(range.Start), Week(range.End - 1) - Week(range.Start) + 1).Select(week => HalfHourRange.Of(new HalfHour(week * HalfHour.PerWeek), HalfHour.PerWeek));

    /// <summary>Over exactly the range. A unit with nothing stored near it is absent.</summary>
    public async Task<Dictionary<string, Series>> ReadAsync(IEnumerable<string> units, HalfHourRange range)
    {
        Dictionary<string, double[]> values = [];
        foreach (string[] some in units.Chunk(UnitsInAQuery))
        {
            foreach ((string unit, byte[] block) in await database.QueryAsync<(string, byte[])>(
                "SELECT unit, block FROM meters WHERE unit IN @some AND week BETWEEN @first AND @last", new { some, first = Week(range.Start), last = Week(range.End - 1) }))
            {
                Series part = BlockEncoding.Decode(block, Format, (reader, _) => reader.ReadCompactSeries()).Within(range);
                double[] all = values.GetValueOrDefault(unit) ?? (values[unit] = Series.Missing(range.Length));
                part.Values.CopyTo(part.Length == 0 ? [] : all.AsSpan(part.Start - range.Start));
            }
        }

        return values.ToDictionary(pair => pair.Key, pair => new Series(range.Start, pair.Value));
    }

    public async Task<List<MeterPart>> PartsAsync(string unit, HalfHourRange range) =>
        (await database.QueryAsync<(int Minute, int Minutes, double Kwh)>(
            "SELECT minute, minutes, kwh FROM meter_parts WHERE unit = @unit AND minute >= @start AND minute < @end",
            new { unit, start = range.Start.Index * MeterReading.MinutesInAHalfHour, end = range.End.Index * MeterReading.MinutesInAHalfHour }))
        .ConvertAll(row => new MeterPart(unit, new MeterReading(row.Minute, row.Kwh), row.Minutes));

    public Task WriteAsync(MeterWrite write, DateTimeOffset now)
    {
        (string Unit, int Week, byte[] Block)[] weeks = [.. write.Weeks.Select(week =>
            (week.Unit, Week(week.Kwh.Start), BlockEncoding.Encode(Format, writer => writer.WriteCompact(week.Kwh.Slice(week.Kwh.KnownRange())))))];
        return database.WriteAsync(transaction =>
        {
            foreach ((string unit, int week, byte[] block) in weeks)
            {
                transaction.Queue("INSERT INTO meters VALUES (@p0, @p1, @p2) ON CONFLICT (unit, week) DO UPDATE SET block = excluded.block", unit, week, block);
            }

            foreach (MeterPart part in write.Parts)
            {
                transaction.Queue(
                    "INSERT INTO meter_parts VALUES (@p0, @p1, @p2, @p3) ON CONFLICT (unit, minute) DO UPDATE SET minutes = excluded.minutes, kwh = excluded.kwh",
                    part.Unit, part.Reading.Minute, part.Minutes, part.Reading.Kwh);
            }

            write.Replaced.ForEach(old => transaction.Queue("INSERT INTO replaced_meters VALUES (@p0, @p1, @p2, @p3)", old.Unit, old.Time.Index, old.Kwh, now.ToUnixTimeMilliseconds()));
            FlexChanges.Mark(transaction, write.Changes);
        });
    }

    private static int Week(HalfHour time) => time.Index / HalfHour.PerWeek;
}

using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>What a node's observations over a range are made from, besides its children's.</summary>
/// <param name="Stored">The observations as they stand.</param>
internal readonly record struct HistorySlice(HalfHourRange Range, MeterHistory Readings, HalfHour? FirstReading, Observations Stored);

/// <summary>
/// One node's stored history and the days around the present that it keeps in memory. Memory changes only after a write
/// has succeeded. Its caller lets one change run at a time.
/// </summary>
internal sealed class NodeHistory
{
    private const int RecentDays = 3;
    private const int DaysAtOnce = 128;

    private readonly string node;
    private readonly HistoryStore store;
    private Dictionary<int, ObservationDay> recent = [];
    private Dictionary<int, MeterHistory> lastWritten = [];
    private HalfHourRange recentRange;
    private long elsewhereVersion;

    public NodeHistory(NodeHead head, HistoryStore store)
    {
        (node, this.store) = (head.Node, store);
        (Version, FirstReading, elsewhereVersion) = (head.HistoryVersion, head.FirstReading, head.HistoryVersion);
    }

    public long Version { get; private set; }

    public HalfHour? FirstReading { get; private set; }

    /// <summary>Yesterday, today and tomorrow, as of the last <see cref="MoveToAsync"/>.</summary>
    public Observations Recent { get; private set; } = Observations.Empty;

    public async Task MoveToAsync(HalfHour now)
    {
        var range = HalfHourRange.Of(now.UtcMidnight.PlusDays(-1), RecentDays * HalfHour.PerDay);
        if (range != recentRange)
        {
            List<ObservationDay> days = await store.ObservationDaysAsync(node, range);
            elsewhereVersion = recent.Values.Where(day => !range.UtcDays.Contains(day.Day)).Select(day => day.Version).Append(elsewhereVersion).Max();
            (recentRange, recent) = (range, days.ToDictionary(day => day.Day));
            Keep([]);
        }
    }

    /// <summary>The next reading is nearly always for the day that was last written. What seems a repeat is checked in storage, since nothing else would show that memory is behind.</summary>
    public async Task<ReadingMerge> MergeAsync(MeterHistory sent, DateTimeOffset now) =>
        sent.Mw.Range.UtcDays.All(lastWritten.ContainsKey) && ReadingMerge.Of(lastWritten, sent, now) is { Days.Count: > 0 } merge ? merge : ReadingMerge.Of(await store.ReadingDaysAsync(node, sent.Mw.Range), sent, now);

    /// <summary>Every day for which the node has stored anything.</summary>
    public async Task<IEnumerable<int>> DaysAsync() => (await store.DaysChangedAfterAsync(node, 0)).Union(await store.DaysWithReadingsAsync(node));

    /// <summary>Stores new readings, and works out again the observations of their days and of the days given.</summary>
    /// <returns>False where nothing changed.</returns>
    public async Task<bool> ChangeAsync(ReadingMerge merge, IEnumerable<int> days, Func<HistorySlice, ValueTask<Observations>> derive)
    {
        HalfHour? first = merge.Days.Values.Select(day => (HalfHour?)day.Mw.KnownRange().Start).Append(FirstReading).Min();
        if (first != FirstReading)
        {
            // The node now reports its own meter where it used to report its children.
            days = days.Concat(await DaysAsync());
        }

        List<ObservationDay> changed = [];
        foreach (HalfHourRange range in Runs(days.Concat(merge.Days.Keys)))
        {
            Observations stored = recentRange.Intersect(range) == range ? Recent : await store.ObservationsAsync(node, range);
            Observations derived = await derive(new HistorySlice(range, await ReadingsAsync(range, merge), first, stored));
            changed.AddRange(range.UtcDays
                .Select(day => new ObservationDay(day, Version + 1, derived.Slice(HalfHourRange.OfUtcDay(day))))
                .Where(day => !day.Observations.SameAs(stored.Slice(day.Observations.Range))));
        }

        if (changed.Count == 0 && merge.Days.Count == 0)
        {
            return false;
        }

        await store.WriteAsync(new HistoryWrite(node, Version + 1, first, merge.Days, merge.Replaced, changed));
        (Version, FirstReading, lastWritten) = (Version + 1, first, merge.Days.Count == 0 ? lastWritten : new([merge.Days.MaxBy(day => day.Key)]));
        Keep(changed);
        return true;
    }

    public HistoryContribution ToContribution() => new()
    {
        Child = node,
        Version = Version,
        Recent = Recent,
        DayVersions = [.. recentRange.UtcDays.Select(day => recent.GetValueOrDefault(day)?.Version ?? 0)],
        ElsewhereVersion = elsewhereVersion,
    };

    /// <summary>The days as ranges of consecutive ones, short enough to hold for many children at once.</summary>
    private static IEnumerable<HalfHourRange> Runs(IEnumerable<int> days) => days.Distinct().Order()
        .Select((day, position) => (Day: day, Run: day - position))
        .GroupBy(entry => entry.Run, entry => entry.Day)
        .SelectMany(run => run.Chunk(DaysAtOnce))
        .Select(run => HalfHourRange.Of(HalfHour.StartOfDay(run[0]), run.Length * HalfHour.PerDay));

    private async Task<MeterHistory> ReadingsAsync(HalfHourRange range, ReadingMerge merge)
    {
        MeterHistory[] merged = [.. range.UtcDays.Select(merge.Days.GetValueOrDefault).OfType<MeterHistory>()];
        bool othersStored = FirstReading is not null && merged.Length < range.Length / HalfHour.PerDay;
        return MeterHistory.Layered([othersStored ? await store.ReadingsAsync(node, range) : MeterHistory.Empty, .. merged]);
    }

    private void Keep(List<ObservationDay> changed)
    {
        foreach (ObservationDay day in changed)
        {
            if (recentRange.Contains(HalfHour.StartOfDay(day.Day)))
            {
                recent[day.Day] = day;
            }
            else
            {
                elsewhereVersion = day.Version;
            }
        }

        Recent = Observations.Joined(recentRange, recent.Values.Select(day => day.Observations));
    }
}

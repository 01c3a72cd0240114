using System.Globalization;
using Twin.Formats;

namespace Twin.Host;

/// <summary>A folder into which D0036 files are dropped. It moves and deletes nothing. A file that is refused is read again when it changes.</summary>
internal sealed class SettlementFolderFeed(TwinSettings settings, SignalStore signals, SignalIntake intake) : IFeed
{
    public const string FeedName = "settlement-folder";

    private const string RereadKey = "/reread", Refused = "refused";
    private const int MostFiles = 20_000;

    private readonly LocalCalendar days = new(settings.Feeds.Settlement.FileTimeZone);

    public string Name => FeedName;

    public FeedLimits Limits => settings.Feeds.Settlement;

    /// <summary>The cursor is keyed by the meters that are mapped, so that a new one has every file read again.</summary>
    public async Task<IReadOnlyList<FeedItem>> ItemsAsync()
    {
        SignalMap map = await signals.MapAsync();
        Signal[] meters = [.. map.Signals.Where(SettlementFeeds.IsMeter)];
        return [new FeedItem(string.Join(' ', meters.Select(meter => meter.Id)).GetStableMark(), "the folder", poll => ReadAsync(poll, map))
        {
            Nodes = [.. meters.Select(meter => meter.Node).Distinct()],
            StaleAfter = meters.Length > 0 ? SettlementFeeds.StaleAfter : null,
        }];
    }

    private static string MarkOf(FileInfo file) => $"{file.Length}-{file.LastWriteTimeUtc.Ticks}";

    private FileInfo[] List()
    {
        try
        {
            FileInfo[] files = [.. new DirectoryInfo(settings.PathOf(settings.Feeds.Settlement.Folder!)).EnumerateFiles()
                .Where(file => !file.Name.StartsWith('.') && file.Extension.ToLowerInvariant() is not (".tmp" or ".part" or ".filepart")).Take(MostFiles + 1)];
            return files.Length <= MostFiles ? files : throw new InputException($"it has over {MostFiles:N0} files; move the old ones away");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(e is DirectoryNotFoundException ? "it does not exist" : "it cannot be listed", e);
        }
    }

    /// <summary>Each file is remembered by its mark, and then by when it was made or why it was refused.</summary>
    private async Task<FeedStep> ReadAsync(FeedPoll poll, SignalMap map)
    {
        (FileInfo[] files, string today, DateTimeOffset? newest) = (List(), $"{poll.Now:yyyy-MM-dd}", poll.Cursor.Newest);
        Dictionary<string, string> seen = poll.Cursor.Seen.IntersectBy(files.Select(file => file.Name), known => known.Key).ToDictionary();
        DateTime? Made(FileInfo file) => seen.GetValueOrDefault(file.Name)?.Split(' ', 3) is [var mark, not Refused and var made] && mark == MarkOf(file) ? DateTime.ParseExact(made, "s", CultureInfo.InvariantCulture) : null;
        DtcFlow? Read(FileInfo file)
        {
            try
            {
                DtcFlow flow = file.Length <= (long)Limits.LargestReplyMb << 20 ? DtcFlow.Read(file.FullName, days) : throw new InputException($"{file.Name}: it is over the limit of {Limits.LargestReplyMb} MB");
                _ = SettlementFeeds.Newest(flow.Samples.Values.SelectMany(samples => samples), poll.Now);
                seen[file.Name] = $"{MarkOf(file)} {flow.Created:s}";
                return flow;
            }
            catch (InputException e)
            {
                string cause = e.Message.Replace(file.FullName, file.Name).Replace(MeterNumbers.Hidden(file.FullName), file.Name);
                seen[file.Name] = $"{MarkOf(file)} {Refused} {MeterNumbers.Hidden(cause.StartsWith(file.Name, StringComparison.Ordinal) ? cause : $"{file.Name}: {cause}")}";
                return null;
            }
        }

        // An earlier file must not undo a later one's revisions, so all that were made since it are read again after it.
        DateTime? since = files.Where(file => seen.GetValueOrDefault(file.Name)?.Split(' ')[0] != MarkOf(file)).ToArray().Select(file => Read(file)?.Created)
            .Append(poll.Cursor.Seen.GetValueOrDefault(RereadKey) == today ? null : (poll.Now - SettlementFeeds.Reread).UtcDateTime).Min();
        foreach (FileInfo file in files.Where(file => Made(file) >= since).OrderBy(Made).ThenBy(file => file.Name, StringComparer.Ordinal).ToArray())
        {
            Dictionary<string, SignalSample[]> samples = DtcFlow.Mapped(Read(file) is { } flow ? [flow] : [], map);
            await intake.AddSamplesAsync(samples);
            newest = new[] { newest, SettlementFeeds.Newest(samples.Values.SelectMany(some => some), poll.Now) }.Max();
        }

        string[] faults = [.. seen.Values.Select(known => known.Split(' ', 3)).Where(parts => parts[1] == Refused).Select(parts => parts[2])];
        return new FeedStep(
            poll.Cursor with { Newest = newest, Seen = new Dictionary<string, string>(seen) { [RereadKey] = today } }, poll.Next(TimeSpan.FromMinutes(1)),
            faults is [var first, ..] ? $"{first}{(faults.Length > 1 ? $"; and {faults.Length - 1} more files are refused" : "")}" : null);
    }
}

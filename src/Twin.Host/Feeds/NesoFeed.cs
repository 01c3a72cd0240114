using Twin.Formats;

namespace Twin.Host;

/// <summary>NESO's historic demand files, each fetched daily and read when it has changed.</summary>
internal sealed class NesoFeed(FeedSettings settings, NetworkStore networks, Intake intake) : IFeed
{
    public const string FeedName = "neso";

    private const string File = "file";

    public string Name => FeedName;

    public FeedLimits Limits => settings.Neso;

    public Task<IReadOnlyList<FeedItem>> ItemsAsync() => Task.FromResult<IReadOnlyList<FeedItem>>(
        [.. settings.Neso.Urls.Where(url => url.Length > 0).Distinct().Select(url => new FeedItem($"{url.GetStableMark()} {settings.Neso.Node}", new Uri(url).Segments[^1], poll => FetchAsync(poll, url)))]);

    private async Task<FeedStep> FetchAsync(FeedPoll poll, string url)
    {
        byte[] reply = await poll.Http.DownloadAsync(url);
        if (poll.Cursor.Seen.GetValueOrDefault(File) == reply.GetStableMark())
        {
            return new FeedStep(poll.Cursor, poll.Now.AddDays(1));
        }

        // The table reader takes several passes over a file.
        string path = Path.GetTempFileName();
        try
        {
            await System.IO.File.WriteAllBytesAsync(path, reply);
            var import = new Import();
            NesoDemand.AddTo(import, new TableFile(path, new ReadOptions { Node = settings.Neso.Node is { Length: > 0 } node ? node : null }, new ReadLog()), (await networks.CurrentAsync()).Network);
            await intake.AddAsync(import);
            return new FeedStep(poll.Cursor with { Newest = import.System.Measured.End.Start, Seen = new() { [File] = reply.GetStableMark() } }, poll.Now.AddDays(1));
        }
        catch (FileException e)
        {
            throw new InputException(e.Message.Replace(path, "the reply"), e);
        }
        finally
        {
            System.IO.File.Delete(path);
        }
    }
}

using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>The latest forecast that a parent has from each child. A block is kept only until it has been used, and is otherwise read from storage.</summary>
internal sealed class ChildForecasts(ForecastStore store)
{
    private readonly Dictionary<string, Heard> heard = [];

    /// <param name="isWanted">False where the parent must wait for its own model's run, by when a whole level's blocks would have piled up.</param>
    /// <returns>False for a repeat or an outdated contribution.</returns>
    public bool Hear(ForecastContribution contribution, bool isWanted) =>
        Hear(contribution.Child, new Heard(contribution.Version, IsRead: true, SharedForecast.IssueOf(contribution.Block), isWanted ? contribution.Block : null));

    /// <summary>Learns a child's version from storage, as when its event was lost.</summary>
    public bool Hear(NodeHead head) => Hear(head.Node, new Heard(head.ForecastVersion, IsRead: false, null, null));

    /// <summary>Equal for as long as none of the children has a new forecast.</summary>
    public string Versions(IEnumerable<Node> children) => string.Join(',', children.Select(child => heard.GetValueOrDefault(child.Id).Version));

    /// <summary>The different issues that the children's forecasts have.</summary>
    public async Task<HalfHour[]> IssuesAsync(IEnumerable<Node> children)
    {
        foreach (Node child in children.Where(child => !heard.GetValueOrDefault(child.Id).IsRead))
        {
            (long version, byte[] block) = await store.LatestAsync(child.Id);
            Hear(child.Id, new Heard(version, IsRead: true, SharedForecast.IssueOf(block), null));
        }

        return [.. children.Select(child => heard.GetValueOrDefault(child.Id).Issued).OfType<HalfHour>().Distinct()];
    }

    /// <summary>The forecasts of those children that have one, by id.</summary>
    public async Task<Dictionary<string, SharedForecast>> TakeAsync(IEnumerable<Node> children)
    {
        Dictionary<string, SharedForecast> forecasts = [];
        foreach (Node child in children)
        {
            Heard known = heard.GetValueOrDefault(child.Id);
            heard[child.Id] = known with { Block = null };
            if ((known.Block ?? (await store.LatestAsync(child.Id)).Block) is { Length: > 0 } block)
            {
                forecasts[child.Id] = SharedForecast.FromBytes(block);
            }
        }

        return forecasts;
    }

    private bool Hear(string child, Heard news)
    {
        Heard known = heard.GetValueOrDefault(child);
        if (news.Version > known.Version || (news.Version == known.Version && !known.IsRead))
        {
            heard[child] = news;
        }

        return news.Version > known.Version;
    }

    /// <param name="IsRead">Whether <paramref name="Issued"/> is known.</param>
    private readonly record struct Heard(long Version, bool IsRead, HalfHour? Issued, byte[]? Block);
}

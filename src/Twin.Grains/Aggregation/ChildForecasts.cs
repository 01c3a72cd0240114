using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>The latest forecast that a parent has from each child.</summary>
internal sealed class ChildForecasts(ForecastStore store)
{
    private readonly Dictionary<string, Heard> heard = [];

    /// <returns>False for a repeat or an outdated contribution.</returns>
    public bool Hear(ForecastContribution contribution) => Hear(contribution.Child, contribution.Version, contribution.Block);

    /// <summary>Learns a child's version from storage, as when its event was lost.</summary>
    public bool Hear(NodeHead head) => Hear(head.Node, head.ForecastVersion, null);

    /// <summary>Equal for as long as none of the children has a new forecast.</summary>
    public string Versions(IEnumerable<Node> children) => string.Join(',', children.Select(child => heard.GetValueOrDefault(child.Id).Version));

    /// <summary>The forecasts of those children that have one, by id.</summary>
    public async Task<Dictionary<string, SharedForecast>> LatestAsync(IEnumerable<Node> children)
    {
        Dictionary<string, SharedForecast> forecasts = [];
        foreach (Node child in children)
        {
            byte[] block = heard.GetValueOrDefault(child.Id).Block ?? (await store.LatestAsync(child.Id)).Block;
            if (block.Length > 0)
            {
                forecasts[child.Id] = SharedForecast.FromBytes(block);
            }
        }

        return forecasts;
    }

    private bool Hear(string child, long version, byte[]? block)
    {
        long known = heard.GetValueOrDefault(child).Version;
        if (version > known || (version == known && block is not null))
        {
            heard[child] = new Heard(version, block);
        }

        return version > known;
    }

    private readonly record struct Heard(long Version, byte[]? Block);
}

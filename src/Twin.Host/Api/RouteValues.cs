namespace Twin.Host;

/// <summary>Reads the ids and times in an address.</summary>
internal static class RouteValues
{
    /// <summary>The server decodes everything in a path but an escaped slash.</summary>
    public static string Unescaped(string id) => id.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);

    /// <exception cref="StatusException">There is no such node.</exception>
    public static Node NodeAt(this Network network, string id) =>
        network.Find(id) ?? network.Find(Unescaped(id))
        ?? throw StatusException.NotFound($"node {InputException.Quote(id)} is not in the network");

    /// <summary>Without an id, the network's root.</summary>
    public static Node NodeOrRoot(this Network network, string? id) => id is not null ? network.NodeAt(id)
        : network.Nodes.Where(node => node.Parent is null).Take(2).ToArray() is [var root] ? root
        : throw new InputException("node is missing, and the network has no single root to stand for it");

    public static async Task<Node> NodeAtAsync(this NetworkStore networks, string id) => (await networks.CurrentAsync()).Network.NodeAt(id);

    /// <summary>The half-hours that start at or after <paramref name="from"/> and before <paramref name="to"/>.</summary>
    /// <exception cref="InputException">A time cannot be read, or the range is backward or too long.</exception>
    public static HalfHourRange Range(string? from, string? to, HalfHour now, int defaultDays = 7)
    {
        HalfHour? start = from is null ? null : FirstStartFrom("from", from);
        HalfHour end = to is null ? HalfHour.Max(now, start ?? now).PlusDays(ApiLimits.DaysAhead) : FirstStartFrom("to", to);
        HalfHour first = start ?? (to is null ? now : end).PlusDays(-defaultDays);
        return end < first ? throw new InputException($"to ({end}) is before from ({first})")
            : end - first > ApiLimits.DaysInAQuery * HalfHour.PerDay ? throw new InputException($"the range {first} to {end} is longer than the limit of {ApiLimits.DaysInAQuery} days")
            : new HalfHourRange(first, end);
    }

    /// <summary>A plus sign that was not escaped reaches the server as a space.</summary>
    public static DateTimeOffset Time(string name, string text)
    {
        try
        {
            return IsoTime.Parse(text.LastIndexOf(' ') is var space and > 10 ? $"{text[..space]}+{text[(space + 1)..]}" : text);
        }
        catch (InputException e)
        {
            throw new InputException($"{name}: {e.Message}", e);
        }
    }

    private static HalfHour FirstStartFrom(string name, string text) => HalfHour.FirstFrom(Time(name, text));
}

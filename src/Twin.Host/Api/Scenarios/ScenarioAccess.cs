using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;

namespace Twin.Host;

/// <summary>Finds scenarios for routes and the hub. Anyone who reads the network may read one; only its maker or an admin may change it.</summary>
internal sealed class ScenarioAccess(IGrainFactory grains, TimeProvider realTime)
{
    private const int IdLength = 16;

    /// <summary>Null for no id, which stands for the live twin.</summary>
    /// <exception cref="StatusException">There is no such scenario.</exception>
    public async Task<Scenario?> FindAsync(string? id) => string.IsNullOrEmpty(id) ? null : (await StateAsync(id)).Scenario;

    public async Task<ScenarioState> StateAsync(string id) => (id.Length == IdLength && id.All(char.IsAsciiHexDigitLower) ? await grains.Scenario(id).GetAsync() : null)
        ?? throw StatusException.NotFound($"there is no scenario {InputException.Quote(id)}; one that is not saved expires {Scenario.KeptHours} hours after its last change");

    public async Task<IScenarioGrain> OwnAsync(string id, ClaimsPrincipal user) => (await StateAsync(id)).Scenario.Owner is var owner && (owner == user.Identity!.Name || user.IsInRole(EnumNames.Of(Role.Admin)))
        ? grains.Scenario(id)
        : throw new StatusException(StatusCodes.Status403Forbidden, $"the scenario belongs to the key '{owner}'; fork it to change it");

    /// <param name="from">Its events come first.</param>
    /// <param name="key">The same one from the same user gives the same scenario.</param>
    public Task<ScenarioState> CreateAsync(ClaimsPrincipal user, string name, ScenarioEvent[] events, HalfHour? pinned, bool saved, Scenario? from = null, string? key = null)
    {
        string owner = user.Identity!.Name!, id = Convert.ToHexStringLower(key is null ? RandomNumberGenerator.GetBytes(IdLength) : SHA256.HashData(Encoding.UTF8.GetBytes($"{owner}\n{key}")))[..IdLength];
        return grains.Scenario(id).CreateAsync(
            new Scenario(id, CheckedName(name), owner, realTime.GetUtcNow(), from?.Events ?? [])
            {
                Pinned = pinned,
                ExpiresAt = saved ? null : realTime.GetUtcNow(),
                LastNumber = from?.LastNumber ?? 0,
                Keys = from?.Keys ?? [],
            },
            events);
    }

    public static string CheckedName(string name) => name.Trim() is { Length: > 0 and <= Node.LongestName } trimmed ? trimmed : throw new InputException($"name must have 1 to {Node.LongestName} characters");

    /// <summary>A name that the twin makes up, cut to fit.</summary>
    public static string Shortened(string name) => name.Length > Node.LongestName ? name[..(Node.LongestName - 2)] + "…" : name;
}

using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Finds the forecast on which a scenario stands at a node.</summary>
internal sealed class Bases(ForecastStore forecasts, ScenarioStore scenarios)
{
    /// <summary>Null where the node has none.</summary>
    /// <param name="scenario">Null for the live twin.</param>
    /// <param name="keep">Whether a pinned scenario has touched the node, and so must find the same forecast from now on.</param>
    public async Task<Basis?> OfAsync(string node, Scenario? scenario, bool keep = false)
    {
        if (scenario?.Pinned is not { } pinned)
        {
            return await LatestAsync(node) is { } latest ? Basis.Of(latest) : null;
        }

        if (await scenarios.PinnedAsync<Basis>(scenario.Id, pinned, node) is { } kept)
        {
            return kept;
        }

        Basis? made = await forecasts.RunAsync(node, pinned) is { } run ? Basis.Of(run.Issued, run.Provenance, run[ForecastModel.Best], await LatestAsync(node)) : null;
        await (keep && made is not null ? scenarios.PinAsync(scenario.Id, pinned, node, made) : Task.CompletedTask);
        return made;
    }

    private async Task<SharedForecast?> LatestAsync(string node) => await forecasts.LatestAsync(node) is { Block: { Length: > 0 } block } ? SharedForecast.FromBytes(block) : null;
}

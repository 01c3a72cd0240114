namespace Twin.Host;

/// <summary>Has each stored scenario follow the live forecast, repair its overlays and expire, whether or not anyone is looking at it.</summary>
internal sealed class ScenarioKeeper(ScenarioStore store, IGrainFactory grains, TwinDriver driver, ILogger<ScenarioKeeper> logger) : Keeper(driver, logger, "scenario")
{
    protected override Task<List<string>> IdsAsync() => store.IdsAsync();

    protected override Task TendAsync(string id) => grains.Scenario(id).TendAsync();
}

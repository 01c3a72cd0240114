namespace Twin.Host;

/// <summary>Takes up the studies that a restart, or the loss of a silo, left unfinished.</summary>
internal sealed class StudyKeeper(NeedStore store, IGrainFactory grains, TwinDriver driver, ILogger<StudyKeeper> logger) : Keeper(driver, logger, "study")
{
    protected override Task<List<string>> IdsAsync() => store.RunningAsync();

    protected override Task TendAsync(string id) => grains.GetGrain<INeedJobGrain>(id).TendAsync();
}

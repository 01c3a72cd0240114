using Microsoft.Extensions.Options;

namespace Twin.Host;

/// <summary>Has each system node make its daily reserve run, and try again while an input is late.</summary>
internal sealed class ReserveKeeper(NetworkStore networks, IGrainFactory grains, IOptions<TwinOptions> options, TwinDriver driver, ILogger<ReserveKeeper> logger) : Keeper(driver, logger, "reserve")
{
    protected override async Task<List<string>> IdsAsync() =>
        options.Value.DailyReserve ? [.. (await networks.CurrentAsync()).Network.Nodes.Where(node => node.Kind == NodeKind.System).Select(node => node.Id)] : [];

    protected override Task TendAsync(string id) => grains.GetGrain<INetworkNodeGrain>(id).SetReserveAsync();
}

using Orleans.Streams;
using Orleans.Streams.Core;
using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>The flexibility at and below one node of the network, keyed by the node's id.</summary>
[Alias("flex-area")]
internal interface IFlexAreaGrain : IGrainWithStringKey
{
    /// <param name="checkStorage">Makes good any contribution that was lost or is still on its way.</param>
    [Alias("get")]
    [return: Immutable]
    Task<FlexArea> GetAsync(bool checkStorage);
}

/// <summary>It stores nothing: what its children send can always be made again from their portfolios' stored outlooks.</summary>
[GrainType("flex-area"), ImplicitStreamSubscription(StreamUplink.FlexNamespace)]
internal sealed class FlexAreaGrain(FlexServices services, IUplink uplink) : Grain, IFlexAreaGrain, IStreamSubscriptionObserver, IAsyncObserver<Contribution>
{
    private static readonly TimeSpan BurstLength = TimeSpan.FromMilliseconds(5);

    private readonly Dictionary<string, FlexArea> children = [];
    private long networkVersion;
    private FlexArea? joined;
    private IGrainTimer? publishing;

    private string Id => this.GetPrimaryKeyString();

    public static Task PublishAsync(IUplink uplink, Node node, long networkVersion, FlexArea area) => node.Parent is null ? Task.CompletedTask
        : uplink.PublishAsync(node.Parent, new FlexContribution { Child = node.Id, Version = area.Version, NetworkVersion = networkVersion, Area = area });

    public Task OnSubscribed(IStreamSubscriptionHandleFactory handleFactory) => handleFactory.Create<Contribution>().ResumeAsync(this);

    public Task OnErrorAsync(Exception ex) => Task.CompletedTask;

    public async Task OnNextAsync(Contribution item, StreamSequenceToken? token = null)
    {
        await GetAsync(checkStorage: false);
        if (item is FlexContribution sent && sent.NetworkVersion == networkVersion && sent.Version > children.GetValueOrDefault(sent.Child)?.Version)
        {
            (children[sent.Child], joined) = (sent.Area, null);
        }

        publishing ??= this.RegisterGrainTimer(PublishAsync, BurstLength, Timeout.InfiniteTimeSpan);
    }

    public async Task<FlexArea> GetAsync(bool checkStorage)
    {
        StoredNetwork stored = await services.Networks.CurrentAsync();
        if (checkStorage || stored.Version != networkVersion)
        {
            Repair(stored, await services.Portfolios.OutlooksAsync());
        }

        return joined ??= FlexArea.Join([.. children.OrderBy(child => child.Key, StringComparer.Ordinal).Select(child => child.Value)], services.Public);
    }

    private void Repair(StoredNetwork stored, Dictionary<string, PortfolioOutlook> outlooks)
    {
        if (stored.Version != networkVersion)
        {
            children.Clear();
            (networkVersion, joined) = (stored.Version, null);
        }

        Network network = stored.Network;
        IEnumerable<Node> Below(string id) => network.ChildrenOf(id).Where(child => network.HasPortfolios(child.Id));
        long VersionOf(Node node) => Network.CarriesFlow(node) ? Below(node.Id).Sum(VersionOf) : outlooks.GetValueOrDefault(node.Id)?.Version ?? 0;
        foreach (Node child in network.Find(Id) is null ? [] : Below(Id).Where(child => !(children.GetValueOrDefault(child.Id)?.Version >= VersionOf(child))))
        {
            (children[child.Id], joined) = (FlexArea.Build(network, child, portfolio => outlooks.GetValueOrDefault(portfolio.Id), services.Public), null);
        }
    }

    private async Task PublishAsync()
    {
        try
        {
            FlexArea area = await GetAsync(checkStorage: false);
            await ((await services.Networks.CurrentAsync()).Network.Find(Id) is { } node ? PublishAsync(uplink, node, networkVersion, area) : Task.CompletedTask);
        }
        finally
        {
            publishing?.Dispose();
            publishing = null;
        }
    }
}

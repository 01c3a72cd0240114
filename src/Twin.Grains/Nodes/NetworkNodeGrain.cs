using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Streams;
using Orleans.Streams.Core;
using Twin.Domain;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>A node through which power flows to others. It hears its children on a stream and aggregates them.</summary>
[Reentrant, GrainType("network-node"), ImplicitStreamSubscription(StreamUplink.Namespace)]
internal sealed partial class NetworkNodeGrain(
    [PersistentState("network-node")] IPersistentState<NodeState> state, NodeServices services, ILogger<NetworkNodeGrain> logger)
    : NodeGrain(state, services), INetworkNodeGrain, IStreamSubscriptionObserver, IAsyncObserver<Contribution>
{
    /// <summary>Children report together, so a short wait turns a burst into one write and one event.</summary>
    private static readonly TimeSpan BurstLength = TimeSpan.FromMilliseconds(5);

    private ChildHistories childHistories = null!;
    private ChildForecasts childForecasts = null!;
    private (string Versions, long Network, HalfHour Issued, bool HadOwn)? composedFrom;
    private bool aggregationDue, aggregating, mayHaveMissed = true;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        childHistories = new ChildHistories(Services.Histories, State.AppliedVersions);
        childForecasts = new ChildForecasts(Services.Forecasts);
        return base.OnActivateAsync(cancellationToken);
    }

    public Task OnSubscribed(IStreamSubscriptionHandleFactory handleFactory) => handleFactory.Create<Contribution>().ResumeAsync(this);

    public Task OnNextAsync(Contribution item, StreamSequenceToken? token = null)
    {
        if (item is HistoryContribution history ? childHistories.Hear(history) : childForecasts.Hear((ForecastContribution)item, isWanted: !State.HasModel))
        {
            AggregateSoon();
        }

        return Task.CompletedTask;
    }

    public Task OnErrorAsync(Exception ex)
    {
        mayHaveMissed = true;
        AggregateSoon();
        return Task.CompletedTask;
    }

    protected override async ValueTask<Observations> DeriveAsync(NodePlace here, HistorySlice slice, Series standIn)
    {
        List<Observations> parts = [];
        foreach (Era era in here.Eras.Where(era => !era.Range.Intersect(slice.Range).IsEmpty))
        {
            Dictionary<string, Observations> below = [];
            foreach (Node child in here.SourcesIn(era.Network))
            {
                below[child.Id] = await childHistories.ObservationsAsync(child.Id, slice.Range);
            }

            parts.Add(Disaggregation.ForNetworkNode(era.Network, here.Node, era.Range.Intersect(slice.Range), slice.Readings.Mw, slice.FirstReading, id => below[id]));
        }

        return parts is [var whole] ? whole : Observations.Joined(slice.Range, parts);
    }

    /// <summary>A former child sends its stream to its new parent, so a change to its past is found in storage.</summary>
    protected override async Task<(HashSet<int> Days, Action MarkApplied)> PendingBelowAsync(NodePlace here, bool checkStorage)
    {
        foreach (NodeHead head in checkStorage && here.Sources.Any() ? await Services.Histories.HeadsBelowAsync(Id) : [])
        {
            childHistories.Hear(head);
            childForecasts.Hear(head);
        }

        foreach (Node former in checkStorage ? here.FormerSources : [])
        {
            childHistories.Hear(await Services.Histories.HeadAsync(former.Id));
        }

        return await childHistories.PendingAsync(here.Sources.Concat(here.FormerSources));
    }

    /// <summary>A plain sum that the children's streams have already brought about is not made again.</summary>
    protected override async Task ComposeAsync(NodePlace here, HalfHour issued, OwnForecast? own)
    {
        (string, long, HalfHour, bool) from = (childForecasts.Versions(here.Sources), here.Version, issued, own is not null);
        if (own is not null || composedFrom != from)
        {
            await ComposeAsync(here, issued, own, await childForecasts.TakeAsync(here.Sources));
            composedFrom = from;
        }
    }

    /// <summary>
    /// A child's revised forecast for the node's own issue is taken in at once. A newer issue waits until every child has
    /// reached it, and for the node's own model if it has one, so that no forecast mixes two runs.
    /// </summary>
    protected override Task FollowChildrenAsync(NodePlace here) => ForecastLock.RunAsync(async () =>
    {
        // A node that had no children at its last run kept no forecast of its own to combine theirs with.
        if (!here.Sources.Any() || composedFrom?.Versions == childForecasts.Versions(here.Sources) || Forecasts.Issued is not { } issued || State is { HasModel: true, OwnForecast: null })
        {
            return;
        }

        HalfHour[] issues = await childForecasts.IssuesAsync(here.Sources);
        HalfHour? due = issues.All(issue => issue <= issued) ? issued : issues is [var next] && !NodeModel.HasOwnModel(here.Network, here.Node, History.FirstReading, next) ? next : null;
        await (due is null ? Task.CompletedTask : ComposeAsync(here, due.Value, State.OwnForecast is null ? null : OwnForecast.FromBytes(State.OwnForecast)));
    });

    private void AggregateSoon()
    {
        aggregationDue = true;
        if (!aggregating)
        {
            aggregating = true;
            AggregateAsync().Ignore();
        }
    }

    private async Task AggregateAsync()
    {
        try
        {
            while (aggregationDue)
            {
                await Task.Delay(BurstLength);
                (bool checkStorage, aggregationDue, mayHaveMissed) = (mayHaveMissed, false, false);
                if (await PlaceAsync() is { } here)
                {
                    await CatchUpAsync(here, checkStorage);
                    FollowOrLogAsync(here).Ignore();
                }
            }
        }
        catch (Exception e)
        {
            LogNotAggregated(e, Id);
        }
        finally
        {
            aggregating = false;
        }
    }

    /// <summary>Not awaited by the aggregation, which would otherwise wait behind a fit.</summary>
    private async Task FollowOrLogAsync(NodePlace here)
    {
        try
        {
            await FollowChildrenAsync(here);
        }
        catch (Exception e)
        {
            LogNotAggregated(e, Id);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Node} could not aggregate its children, and will try again at the next repair")]
    private partial void LogNotAggregated(Exception exception, string node);
}

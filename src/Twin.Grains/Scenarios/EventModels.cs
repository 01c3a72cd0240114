using Twin.Domain;
using Twin.Models;

namespace Twin.Grains;

/// <summary>Works out the effects of those events that need the weather, a node's model or the response model. It changes nothing.</summary>
internal sealed class EventModels(FlexServices services, FlexQueries flex, IGrainFactory grains)
{
    private const int NodesAtOnce = 32;

    /// <param name="weatherChanges">The scenario's, which new assets feel too.</param>
    /// <exception cref="InputException">No model can say.</exception>
    public async Task<Effect[]> PrepareAsync(ScenarioEvent change, HalfHour issued, IEnumerable<ScenarioEvent> weatherChanges)
    {
        (_, Network network, LocalCalendar calendar) = await services.Networks.CurrentAsync();
        Node node = network[change.Node];
        if (change.Type == EventType.FlexibilityEvent)
        {
            (AreaOffers asked, AreaResponse response) = await AskAsync(change);
            return [.. Call(network, change, asked, response).Effects];
        }

        if (change.Type == EventType.WeatherChange)
        {
            Dictionary<string, Series> shifts = [];
            foreach (Node[] some in network.Subtree(node.Id).Where(Network.CarriesFlow).Chunk(NodesAtOnce))
            {
                some.Zip(await Task.WhenAll(some.Select(one => grains.Of(one).EvaluateAsync(issued, change)))).ToList().ForEach(pair => shifts[pair.First.Id] = pair.Second);
            }

            return [.. OtherWeather.Effects(network, node, shifts)];
        }

        var context = new ForecastContext(network, node, calendar, await services.Weather.ReadAsync(network.WeatherSiteOf(node.Id)), issued);
        WeatherFrame weather = weatherChanges.Where(other => network.PathToRoot(node.Id).Any(above => above.Id == other.Node))
            .Aggregate(context.KnownWeather(GeneratorFeatures.WeatherRange(context.Horizon)), OtherWeather.Changed);
        return [new Effect(node.Id, NewAssets.Of(change, context, weather))];
    }

    /// <summary>The request that dispatching a flexibility event would make. It is a service of its own, so that it stacks on any others.</summary>
    public async Task<EventRequest> RequestAsync(ScenarioEvent change, string service)
    {
        TrainedRange? seen = (await flex.ModelsAsync())?.Any.RangeOf(change.Direction!.Value);
        double notice = Math.Clamp((change.Span.Start - services.Clock.Current) / 2.0, 0, seen?.LongestNoticeHours ?? EventTerms.LongestNoticeHours);
        return new EventRequest(change.Node, EventTerms.Checked(change.Span.Start, change.Span.End, change.Direction!.Value, change.PriceGbpKwh!.Value, notice), service, change.Mw, BaselineRule.Default, false)
        {
            Provider = change.Provider,
        };
    }

    public async Task<(AreaOffers Asked, AreaResponse Response)> AskAsync(ScenarioEvent change)
    {
        AreaOffers asked = await flex.OffersAsync((await services.Networks.CurrentAsync()).Network[change.Node], (await RequestAsync(change, "")).Terms, reader: null, change.Provider);
        return (asked, await flex.RespondAsync(asked));
    }

    /// <summary>What the event would be shared out as, and the MWh that that comes to.</summary>
    public static (IEnumerable<Effect> Effects, double Mwh) Call(Network network, ScenarioEvent change, AreaOffers asked, AreaResponse response)
    {
        (EventShare[] shares, EventForecast? forecast) = Sharing.Share(
            new EventRequest(change.Node, asked.Terms, "", change.Mw, BaselineRule.Default, false), asked.Offers, response, group => FlexQueries.Committed(group, asked.Stacked));
        return (FlexEffects.Of(network, asked.Terms, shares, forecast!), shares.Sum(share => share.Mw.Total(asked.Terms.Window)) / 2);
    }
}

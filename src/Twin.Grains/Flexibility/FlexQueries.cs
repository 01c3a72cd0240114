using System.Collections.Concurrent;
using Twin.Domain;
using Twin.Models;

namespace Twin.Grains;

/// <summary>A request that the response model cannot answer.</summary>
internal sealed class UnmodelledException(string message) : InputException(message);

/// <summary>What the groups below a node bring to some terms.</summary>
/// <param name="Stacked">The standing events that overlap them in the same direction.</param>
/// <param name="Notes">Each way in which the answer falls short, as <c>code: plain words</c>.</param>
internal sealed record AreaOffers(Node Node, EventTerms Terms, GroupOffer[] Offers, FlexEvent[] Stacked, string[] Notes);

/// <summary>Answers what is out there and how much it would shift. A provider sees all of its own; anyone else sees what may be shown.</summary>
internal sealed class FlexQueries(FlexServices services, IGrainFactory grains)
{
    public const string Withheld = "withheld: some units are left out, because too few homes would be in their sum";

    private const int ProvidersAskedAtOnce = 16, ModelsKept = 64;

    private readonly ConcurrentDictionary<long, ResponseModels> models = new();

    public Disclosure DisclosureFor(string? provider) => provider is null ? services.Public : Disclosure.Full;

    /// <param name="provider">Null for anyone but a provider.</param>
    public async Task<FlexArea> AreaAsync(Network network, Node node, string? provider)
    {
        if (provider is null && Network.CarriesFlow(node))
        {
            return await grains.GetGrain<IFlexAreaGrain>(node.Id).GetAsync(checkStorage: true);
        }

        Dictionary<string, PortfolioOutlook> outlooks = await services.Portfolios.OutlooksAsync();
        return FlexArea.Build(network, node, portfolio => portfolio.ProviderId == (provider ?? portfolio.ProviderId) ? outlooks.GetValueOrDefault(portfolio.Id) : null, DisclosureFor(provider));
    }

    /// <summary>The newest model, or the newest that has seen nothing after a time. Null where there is none.</summary>
    public async Task<ResponseModels?> ModelsAsync(HalfHour? seenUntil = null)
    {
        if (await services.Events.ModelVersionAsync(seenUntil ?? HalfHour.Supported.End) is not { } version)
        {
            return null;
        }

        if (models.Count > ModelsKept)
        {
            models.Clear();
        }

        return models.GetValueOrDefault(version) ?? (models[version] = ResponseModels.FromBytes(await services.Events.ModelAsync(version)));
    }

    /// <summary>The temperature around an event, as it was known when its day began, or is now if that is sooner.</summary>
    public async Task<Series> TemperatureAsync(string node, EventTerms terms)
    {
        (_, Network network, LocalCalendar calendar) = await services.Networks.CurrentAsync();
        HalfHourRange range = ResponseCase.RangeOf(terms, calendar);
        SiteWeather weather = await services.Weather.ReadAsync(network.Find(node) is null ? null : network.WeatherSiteOf(node));
        return weather.KnownAt(HalfHour.Min(range.Start, services.Clock.Current), range)[WeatherVariable.Temperature];
    }

    /// <param name="only">Null takes every provider that the reader may see.</param>
    /// <exception cref="InputException">There is no baseline for the event's time.</exception>
    public async Task<AreaOffers> OffersAsync(Node node, EventTerms terms, string? reader, string? only = null)
    {
        (_, Network network, LocalCalendar calendar) = await services.Networks.CurrentAsync();
        FlexArea area = await AreaAsync(network, node, reader);
        Dictionary<string, PortfolioOutlook> outlooks = await services.Portfolios.OutlooksAsync();
        Dictionary<string, Provider> providers = await services.Portfolios.ProvidersAsync();
        ILookup<string, FlexLimit> limits = (await services.Portfolios.LimitsAsync(terms.Window)).ToLookup(limit => limit.Portfolio);
        FlexEvent[] stacked = [.. (await services.Events.DuringAsync(terms.Window)).Where(held => !held.IsCancelled && held.Terms.Direction == terms.Direction)];
        GroupOffer[] offers = [.. area.Groups.Where(group => group.Provider == (only ?? group.Provider))
            .Select(group => new GroupOffer(group, DisclosureFor(reader).Classes(group.Portfolios.Select(id => outlooks[id])), LimitOf(group, terms, limits, stacked)))
            .Where(offer => offer.Classes.Any(part => part.BaselinedHomes > 0))];
        HalfHourRange known = Energy.Sum(offers.Select(offer => offer.BaselineKwh)).KnownRange();
        if (known.Intersect(terms.Window) != terms.Window)
        {
            throw new UnmodelledException(!known.IsEmpty ? $"the event from {terms.Window} is outside the baselines, which run from {known}"
                : area.Held.Length > 0 ? $"node '{node.Id}' has too few homes below it to be shown; ask at a node above"
                : $"node '{node.Id}' has no units below it with enough readings for a baseline");
        }

        ConcurrentQueue<string> notes = new(area.Held.Length > 0 ? [Withheld] : []);
        await Parallel.ForAsync(0, offers.Length, new ParallelOptions { MaxDegreeOfParallelism = ProvidersAskedAtOnce }, async (i, _) =>
            offers[i] = providers.GetValueOrDefault(offers[i].Group.Provider) is { OwnsModel: true } owner ? await AskOwnerAsync(offers[i], owner, terms, calendar, notes) : offers[i]);
        return new AreaOffers(node, terms, offers, stacked, [.. notes.Distinct().Order(StringComparer.Ordinal)]);
    }

    /// <exception cref="UnmodelledException">The operator's model is needed, and has not seen such an event.</exception>
    public async Task<AreaResponse> RespondAsync(AreaOffers asked)
    {
        ResponseModels? newest = await ModelsAsync();
        string? refusal = newest is null ? "there are no events to learn from: import past ones, or dispatch one and send its meter readings" : newest.Any.Refusal(asked.Terms);
        return refusal is not null && asked.Offers.Any(offer => offer.OwnQuantiles is null)
            ? throw new UnmodelledException(refusal)
            : new AreaResponse(asked.Offers, asked.Terms, newest, await TemperatureAsync(asked.Node.Id, asked.Terms), (await services.Networks.CurrentAsync()).Calendar);
    }

    /// <summary>What the events already ask of the group, in kWh.</summary>
    public static Series Committed(FlexGroup group, IEnumerable<FlexEvent> stacked) => Energy.Sum(
        stacked.SelectMany(held => held.Shares).Where(share => share.Group.Portfolios.Intersect(group.Portfolios).Any()).Select(share => share.Mw.Map(mw => mw * Energy.KwhPerMw)));

    /// <summary>In a group of small portfolios, the limits that are stated stand for all of it, since applying them one by one would show each one's demand.</summary>
    private static Series LimitOf(FlexGroup group, EventTerms terms, ILookup<string, FlexLimit> limits, FlexEvent[] stacked)
    {
        ILookup<HalfHour, double> stated = group.Portfolios.SelectMany(id => limits[id]).Select(limit => (limit.Time, Mw: terms.Direction == Direction.Up ? limit.UpMw : limit.DownMw))
            .Where(limit => limit.Mw is not null).ToLookup(limit => limit.Time, limit => limit.Mw!.Value);
        Series committed = stated.Count == 0 ? Series.Empty : Committed(group, stacked);
        return Series.From(terms.Window, time => stated.Contains(time) ? Math.Max(0, (stated[time].Sum() * Energy.KwhPerMw) - double.MaxNumber(0, committed[time])) : double.NaN);
    }

    private async Task<GroupOffer> AskOwnerAsync(GroupOffer offer, Provider owner, EventTerms terms, LocalCalendar calendar, ConcurrentQueue<string> notes)
    {
        try
        {
            Series[][] members = await Task.WhenAll(offer.Group.Portfolios.Select(id => services.Providers.ResponseAsync(owner, id, terms, ResponseCase.RangeOf(terms, calendar))));
            notes.Enqueue($"own-model: the response of '{owner.Id}' is from its own model");
            return offer with { OwnQuantiles = [.. AreaResponse.WorkingLevels.Select((_, level) => Energy.Sum(members.Select(quantiles => quantiles[level])))] };
        }
        catch (InputException e)
        {
            notes.Enqueue($"provider-failed: the operator's model stands in for that of '{owner.Id}', because {e.Message}");
            return offer;
        }
    }
}

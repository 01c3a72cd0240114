namespace Twin.Models;

/// <summary>What a flexibility event does to the network: each group's share in the window, and its part of the rebound after it.</summary>
internal static class FlexEffects
{
    public const int ReboundHalfHours = 12;

    private const double DeviationsIn90 = 3.29;

    /// <summary>The response's whole spread is added to the node's. Some of it is the baseline's own error, which the node's forecast has already, so this errs wide.</summary>
    public static IEnumerable<Effect> Of(Network network, EventTerms terms, IReadOnlyList<EventShare> shares, EventForecast forecast)
    {
        var range = new HalfHourRange(terms.Window.Start, terms.Window.End + ReboundHalfHours);
        (Series[] ventiles, double asked) = (forecast.VentilesKwh, shares.Sum(share => share.Mw.Total(terms.Window)));
        return
            from share in shares
            let weight = share.Mw.Total(terms.Window) / asked
            let node = share.Group.Portfolios.Select(network.Find).OfType<Node>().Select(portfolio => network.PathToRoot(portfolio.Id).Skip(1)).DefaultIfEmpty([]).Aggregate(Enumerable.Intersect).FirstOrDefault()
            where weight > 0 && node is not null
            select new Effect(node.Id, Delta.OfDemand(
                Series.From(range, time => terms.Window.Contains(time) ? (int)terms.Direction * share.Mw[time] : weight * ventiles[ventiles.Length / 2].OrZero(time) / Energy.KwhPerMw),
                ErrorPart.None with { Variance = Series.From(range, time => weight * Math.Pow(forecast.Uptake * (ventiles[^1].OrZero(time) - ventiles[0].OrZero(time)) / DeviationsIn90 / Energy.KwhPerMw, 2)) }));
    }
}

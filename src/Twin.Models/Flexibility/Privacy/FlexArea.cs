namespace Twin.Models;

internal sealed record ProviderOutlook(string Provider, ClassOutlook[] Classes);

/// <summary>A portfolio that is too small to be shown, on its way up to a node at which its provider has enough.</summary>
internal sealed record HeldBack(string Provider, PortfolioOutlook Outlook);

/// <summary>
/// The flexibility at and below a node. A provider's small portfolios are carried up until together they have enough homes,
/// and become a group there. A node shows whole groups only, and so does the difference between any two nodes.
/// </summary>
/// <param name="Version">The sum of its portfolios' versions.</param>
internal sealed record FlexArea(long Version, ProviderOutlook[] Providers, FlexGroup[] Groups, HeldBack[] Held)
{
    public ClassOutlook[] Classes => ClassOutlook.ByClass(Providers.SelectMany(provider => provider.Classes));

    public static FlexArea OfPortfolio(Node portfolio, PortfolioOutlook? outlook, Disclosure disclosure) =>
        Join([new FlexArea(outlook?.Version ?? 0, [], [], outlook is { Homes: > 0 } ? [new HeldBack(portfolio.ProviderId, outlook)] : [])], disclosure);

    /// <summary>What the streams would bring to the node.</summary>
    public static FlexArea Build(Network network, Node node, Func<Node, PortfolioOutlook?> outlookOf, Disclosure disclosure) => Network.CarriesFlow(node)
        ? Join([.. network.ChildrenOf(node.Id).Where(child => network.HasPortfolios(child.Id)).Select(child => Build(network, child, outlookOf, disclosure))], disclosure)
        : OfPortfolio(node, outlookOf(node), disclosure);

    public static FlexArea Join(IReadOnlyList<FlexArea> children, Disclosure disclosure)
    {
        ILookup<bool, IGrouping<string, HeldBack>> pools = children.SelectMany(child => child.Held).GroupBy(held => held.Provider)
            .ToLookup(pool => pool.Sum(held => held.Outlook.Homes) >= disclosure.FewestHomes);
        IEnumerable<ProviderOutlook> released = pools[true].Select(pool => new ProviderOutlook(pool.Key, disclosure.Classes(pool.Select(held => held.Outlook))));
        return new FlexArea(
            children.Sum(child => child.Version),
            [.. children.SelectMany(child => child.Providers).Concat(released).GroupBy(part => part.Provider).OrderBy(parts => parts.Key, StringComparer.Ordinal)
                .Select(parts => new ProviderOutlook(parts.Key, ClassOutlook.ByClass(parts.SelectMany(part => part.Classes))))],
            [.. children.SelectMany(child => child.Groups), .. pools[true].Select(pool => new FlexGroup(pool.Key, [.. pool.Select(held => held.Outlook.Portfolio)]))],
            [.. pools[false].SelectMany(pool => pool)]);
    }
}

namespace Twin.Domain;

/// <summary>Some units of one asset class, and what they are expected to use.</summary>
/// <param name="Homes">The homes or assets behind the units' meters.</param>
/// <param name="BaselinedHomes">Those whose units have a baseline. The rest are set aside.</param>
internal sealed record ClassOutlook(string AssetClass, int Units, long Homes, long BaselinedHomes, Series BaselineKwh)
{
    /// <summary>From the start of the local day.</summary>
    public const int Days = 8;

    public static ClassOutlook Sum(string assetClass, IReadOnlyCollection<ClassOutlook> parts) => new(
        assetClass, parts.Sum(part => part.Units), parts.Sum(part => part.Homes), parts.Sum(part => part.BaselinedHomes), Energy.Sum(parts.Select(part => part.BaselineKwh)));

    /// <summary>One for each class, in order of name.</summary>
    public static ClassOutlook[] ByClass(IEnumerable<ClassOutlook> parts) =>
        [.. parts.GroupBy(part => part.AssetClass).OrderBy(group => group.Key, StringComparer.Ordinal).Select(group => Sum(group.Key, [.. group]))];
}

/// <summary>What a portfolio holds and expects. Control units are left out.</summary>
/// <param name="Version">Rises by one whenever anything else changes.</param>
internal sealed record PortfolioOutlook(string Portfolio, long Version, ClassOutlook[] Classes)
{
    public long Homes => Classes.Sum(part => part.Homes);
}

/// <summary>Portfolios of one provider that are only ever shown, and asked, together.</summary>
internal sealed record FlexGroup(string Provider, string[] Portfolios);

/// <summary>The most that a portfolio's provider will deliver in a half-hour, in MW. Null is no limit.</summary>
internal sealed record FlexLimit(string Portfolio, HalfHour Time, double? UpMw, double? DownMw);

/// <summary>How the twin reaches a provider.</summary>
/// <param name="Secret">Signs its webhooks.</param>
/// <param name="SchemaUrl">Where it serves the VirtualES schema. Its assets and demand are then pulled from there.</param>
/// <param name="OwnsModel">Whether its own quantiles stand in for the operator's model.</param>
internal sealed record Provider(string Id, string Secret, string? WebhookUrl, string? SchemaUrl, string? SchemaKey, bool OwnsModel);

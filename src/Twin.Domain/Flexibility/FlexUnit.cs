namespace Twin.Domain;

/// <summary>One meter in a portfolio: a home, a charger, or many of either read as one.</summary>
/// <param name="AssetClass">In lower case, such as <c>household</c>, <c>ev</c> or <c>heat_pump</c>.</param>
/// <param name="Count">The homes or assets behind the meter.</param>
internal sealed record FlexUnit(string Id, string Portfolio, string AssetClass, int Count)
{
    public const string DefaultClass = "household";
    public const int LargestCount = 50_000_000;

    private const int LongestLabel = 64;

    /// <summary>A group of customers by which results are broken down.</summary>
    public string? Segment { get; init; }

    /// <summary>The unit whose meter also records this one, as a home's records its charger.</summary>
    public string? Behind { get; init; }

    /// <summary>It is never asked to respond, and shows what the others would have done.</summary>
    public bool IsControl { get; init; }

    /// <summary>When it was registered; null for one that was imported with its history.</summary>
    public HalfHour? Joined { get; init; }

    public HalfHour? Left { get; init; }

    /// <summary>A unit that joined after an event began is not paid for it, whatever history it brings.</summary>
    public bool TakesPartIn(FlexEvent held) => !IsControl && !(Left <= held.Terms.Window.Start) && (held.RequestedAt is null || !(Joined > held.Terms.Window.Start));

    /// <summary>The unit with its class in the usual spelling.</summary>
    /// <exception cref="InputException">A field is out of range.</exception>
    public FlexUnit Checked()
    {
        Node.CheckId("unit id", Id);
        string assetClass = AssetClass.Trim().ToLowerInvariant().Replace(' ', '_').Replace('-', '_');
        string? fault = Count is < 1 or > LargestCount ? $"its count must be a whole number from 1 to {LargestCount:N0}"
            : assetClass.Length is 0 or > LongestLabel || Segment?.Length > LongestLabel ? $"its asset class and segment may have 1 to {LongestLabel} characters"
            : Behind == Id ? "it cannot be behind its own meter"
            : null;
        return fault is null ? this with { AssetClass = assetClass } : throw new InputException($"unit '{Id}': {fault}");
    }

    /// <param name="find">Any unit by id, as it will stand once this one is added.</param>
    /// <exception cref="InputException">The portfolio or the enclosing unit is not one.</exception>
    public void CheckPlace(Network network, Func<string, FlexUnit?> find)
    {
        network.Portfolio(Portfolio);
        if (Behind is not null && find(Behind) is null or { Behind: not null })
        {
            throw new InputException($"unit '{Id}' is behind {InputException.Quote(Behind)}, which {(find(Behind) is null ? "is not a known unit" : "is itself behind another meter")}");
        }
    }
}

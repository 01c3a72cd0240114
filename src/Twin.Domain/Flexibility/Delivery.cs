namespace Twin.Domain;

/// <summary>What one unit did in an event, in kWh over the half-hours for which it has a reading and a baseline.</summary>
/// <param name="DeliveredKwh">The change in the direction that was asked for, less what is stacked. It may be negative.</param>
/// <param name="StackedKwh">The part that another event pays for.</param>
/// <param name="Note">Why it has no baseline.</param>
internal sealed record UnitDelivery(string Unit, int Homes, double BaselineKwh, double MeteredKwh, double DeliveredKwh, double StackedKwh, int MissingHalfHours, string? Note)
{
    /// <summary>What its provider would pass on at the event's price. A unit that went the wrong way owes nothing.</summary>
    public double PaymentGbp(EventTerms terms) => Math.Round(Math.Max(0, DeliveredKwh) * terms.PriceGbpKwh, 4);
}

/// <summary>The sum of some units' deliveries.</summary>
/// <param name="Homes">Those whose units have any half-hour measured.</param>
/// <param name="UnitsAwaited">Those with a baseline that lack a reading in the window.</param>
internal sealed record DeliveryTotals(int Units, long Homes, int UnitsAwaited, double BaselineKwh, double MeteredKwh, double DeliveredKwh, double StackedKwh)
{
    public static DeliveryTotals Of(UnitDelivery unit, EventTerms terms) => new(
        1, unit.MissingHalfHours < terms.Window.Length ? unit.Homes : 0, unit is { Note: null, MissingHalfHours: > 0 } ? 1 : 0, unit.BaselineKwh, unit.MeteredKwh, unit.DeliveredKwh, unit.StackedKwh);

    public static DeliveryTotals Sum(IEnumerable<DeliveryTotals> parts) => parts.Aggregate(new DeliveryTotals(0, 0, 0, 0, 0, 0, 0), (a, b) => new(
        a.Units + b.Units, a.Homes + b.Homes, a.UnitsAwaited + b.UnitsAwaited,
        Rounded(a.BaselineKwh + b.BaselineKwh), Rounded(a.MeteredKwh + b.MeteredKwh), Rounded(a.DeliveredKwh + b.DeliveredKwh), Rounded(a.StackedKwh + b.StackedKwh)));

    /// <summary>Statements are to the watt-hour, so that their lines add up exactly.</summary>
    public static double Rounded(double kwh) => Math.Round(kwh, 3) + 0;
}

/// <summary>One revision of what a portfolio delivered in an event. It never changes: later data makes another.</summary>
internal sealed record Statement(string Portfolio, int Revision, DateTimeOffset IssuedAt, DeliveryTotals Totals);

/// <summary>Around an event, the summed regression baselines and readings of the units that have both.</summary>
/// <param name="Homes">How many are in the sums at each time.</param>
internal sealed record ResponseCurve(string AssetClass, string Segment, Series Homes, Series BaselineKwh, Series MeteredKwh)
{
    public long MostHomes => (long)Homes.Values.ToArray().Where(homes => !double.IsNaN(homes)).DefaultIfEmpty().Max();

    public static ResponseCurve Sum(string assetClass, string segment, IReadOnlyCollection<ResponseCurve> parts) => new(
        assetClass, segment, Energy.Sum(parts.Select(part => part.Homes)), Energy.Sum(parts.Select(part => part.BaselineKwh)), Energy.Sum(parts.Select(part => part.MeteredKwh)));
}

/// <summary>What some units of a portfolio did in and around an event.</summary>
internal sealed record Outcome(DeliveryTotals Totals, ResponseCurve[] Curves)
{
    public static Outcome Sum(IReadOnlyCollection<Outcome> parts) => new(
        DeliveryTotals.Sum(parts.Select(part => part.Totals)),
        [.. parts.SelectMany(part => part.Curves).GroupBy(curve => (curve.AssetClass, curve.Segment)).Select(like => ResponseCurve.Sum(like.Key.AssetClass, like.Key.Segment, [.. like]))]);
}

/// <summary>One shard's part of a settlement.</summary>
internal sealed record ShardDelivery(int Shard, UnitDelivery[] Units, Outcome Outcome);

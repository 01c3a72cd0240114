namespace Twin.Domain;

/// <summary>What is forecast or measured for the whole system, in MW. The numbers are stored: never change one.</summary>
internal enum SystemQuantity
{
    Demand = 0,

    /// <summary>A second forecast of demand, which is the better one at short notice.</summary>
    NearDemand = 1,

    /// <summary>Metered wind.</summary>
    Wind = 2,
    WindCapacity = 3,
    EmbeddedWind = 4,
    EmbeddedWindCapacity = 5,
    Solar = 6,
    SolarCapacity = 7,

    /// <summary>Net import.</summary>
    Interconnectors = 8,
}

/// <summary>One issue of a forecast, or outturns.</summary>
/// <param name="Issued">The first half-hour at whose start it was known. Null for outturns, each of which is known once it has ended.</param>
internal sealed record SystemSeries(SystemQuantity Quantity, HalfHour? Issued, Series Mw);

/// <summary>One value as it is sent.</summary>
internal readonly record struct SystemValue(SystemQuantity Quantity, HalfHour Time, HalfHour? Issued, double Mw)
{
    /// <summary>A forecast further than this from its issue has a mistyped date.</summary>
    private const int LongestLeadDays = 30;

    /// <exception cref="InputException">The value or its issue is out of range.</exception>
    public static SystemValue Checked(SystemQuantity quantity, HalfHour time, DateTimeOffset? issued, double mw)
    {
        HalfHour? knownFrom = issued is { } at ? HalfHour.FirstFrom(at) : null;
        return knownFrom is { } known && Math.Abs(time - known) > LongestLeadDays * HalfHour.PerDay ? throw new InputException($"time {time} is more than {LongestLeadDays} days from its issue")
            : !(Math.Abs(mw) <= Reading.LargestMw) ? throw new InputException($"{EnumNames.Of(quantity)} is {mw:G6}, beyond the limit of ±{Reading.LargestMw:N0}")
            : issued is null && quantity == SystemQuantity.NearDemand ? throw new InputException("near-demand is a forecast, so it needs the time at which it was issued")
            : new SystemValue(quantity, time, knownFrom, mw);
    }

    /// <summary>Of two values for one time and issue, the later in the list stands.</summary>
    public static List<SystemSeries> ToSeries(IEnumerable<SystemValue> values) =>
        [.. values.GroupBy(value => (value.Quantity, value.Issued)).Select(group =>
        {
            HalfHour start = group.Min(value => value.Time);
            double[] mw = Series.Missing(group.Max(value => value.Time) - start + 1);
            foreach (SystemValue value in group)
            {
                mw[value.Time - start] = value.Mw;
            }

            return new SystemSeries(group.Key.Quantity, group.Key.Issued, new Series(start, mw));
        })];
}

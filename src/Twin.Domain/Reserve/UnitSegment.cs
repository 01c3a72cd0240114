namespace Twin.Domain;

/// <summary>Which error a balancing unit counts toward. The numbers are stored: never change one.</summary>
internal enum UnitClass
{
    /// <summary>Any generator, store or load that is neither wind nor an interconnector.</summary>
    Dispatchable = 0,
    Wind = 1,
    Interconnector = 2,

    /// <summary>Counts toward none, as a supplier's demand, which is already in the demand error.</summary>
    Excluded = 3,
}

/// <summary>What is declared, instructed or measured for a balancing unit. Export is positive. The numbers are stored: never change one.</summary>
internal enum UnitQuantity
{
    /// <summary>Physical notification.</summary>
    Pn = 0,

    /// <summary>Maximum export limit.</summary>
    Mel = 1,

    /// <summary>Maximum import limit.</summary>
    Mil = 2,

    /// <summary>Stable export limit.</summary>
    Sel = 3,

    /// <summary>Stable import limit.</summary>
    Sil = 4,

    /// <summary>Notice to deviate from zero, in minutes.</summary>
    Ndz = 5,

    /// <summary>The level of a bid-offer acceptance, which takes the place of the notification.</summary>
    Boa = 6,
    Metered = 7,

    /// <summary>The system operator's forecast of a wind unit.</summary>
    Forecast = 8,

    /// <summary>A trade that the system operator began. Its level plays no part.</summary>
    Trade = 9,
}

/// <summary>A straight line in time. Times are seconds from 1970. It is stored as it lies in memory: never change its fields.</summary>
/// <param name="To"><see cref="Open"/> for a value that stands until the next.</param>
/// <param name="Notified"><see cref="Untimed"/> where only the final value is known.</param>
/// <param name="Sequence">Of two that were notified together, the higher stands.</param>
internal readonly record struct UnitSegment(long From, long To, double FromLevel, double ToLevel, long Notified, int Sequence, UnitQuantity Quantity)
{
    public const long Open = long.MaxValue, Untimed = long.MaxValue;
    public const int SecondsInAHalfHour = 1800;
    private const int LongestDays = 31;

    public bool IsStanding => To == Open;

    /// <summary>The half-hours that it touches.</summary>
    public HalfHourRange Range => new(new HalfHour((int)(From / SecondsInAHalfHour)), IsStanding ? HalfHour.Supported.End : new HalfHour((int)((To - 1) / SecondsInAHalfHour) + 1));

    /// <param name="to">Null for a stable limit or a notice that stands until the next, and is known from its start.</param>
    /// <exception cref="InputException">A time or a level is out of range.</exception>
    public static UnitSegment Checked(UnitQuantity quantity, DateTimeOffset from, DateTimeOffset? to, double fromLevel, double toLevel, DateTimeOffset? notified, int sequence = 0)
    {
        string? fault = !HalfHour.Supported.Contains(HalfHour.Containing(from)) || (notified is { } at && !HalfHour.Supported.Contains(HalfHour.Containing(at))) ? "its time is outside the years 1970 to 2099"
            : to is null && quantity is not (UnitQuantity.Sel or UnitQuantity.Sil or UnitQuantity.Ndz) ? "it has no end"
            : to < from ? "it ends before it starts"
            : to > from.AddDays(LongestDays) ? $"it is longer than {LongestDays} days"
            : !(Math.Abs(fromLevel) <= Reading.LargestMw && Math.Abs(toLevel) <= Reading.LargestMw) ? $"its level is beyond the limit of ±{Reading.LargestMw:N0}"
            : null;
        return fault is not null ? throw new InputException($"the {EnumNames.Of(quantity)} segment is refused: {fault}") : new UnitSegment(
            from.ToUnixTimeSeconds(), to?.ToUnixTimeSeconds() ?? Open, fromLevel, toLevel, (notified ?? (to is null ? from : null))?.ToUnixTimeSeconds() ?? Untimed, sequence, quantity);
    }

    /// <summary>The segments in order, where a later one with the same times, notice and sequence is a revision and stands.</summary>
    public static UnitSegment[] Merged(IEnumerable<UnitSegment> segments) =>
        [.. segments.Reverse().DistinctBy(Key).OrderBy(Key)];

    public double LevelAt(double second) => IsStanding ? FromLevel : double.Lerp(FromLevel, ToLevel, (second - From) / (To - From));

    private static (UnitQuantity, long, int, long, long) Key(UnitSegment segment) => (segment.Quantity, segment.Notified, segment.Sequence, segment.From, segment.To);
}

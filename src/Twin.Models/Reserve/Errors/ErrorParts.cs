namespace Twin.Models;

/// <summary>The parts of the total error. Each is positive when the system is short. The numbers are stored: never change one.</summary>
[Flags]
internal enum ErrorParts
{
    None = 0,
    Demand = 1,

    /// <summary>From the forecast of all wind, in which units under instruction cannot be told apart.</summary>
    Wind = 2,

    /// <summary>From each wind unit's forecast, without those under instruction.</summary>
    UnitWind = 4,
    Interconnector = 8,
    ReserveForResponse = 16,
    UpwardReserve = 32,
    DownwardReserve = 64,
}

/// <summary>The numbers are the signs, and are stored.</summary>
internal enum ReserveSide
{
    Positive = 1,
    Negative = -1,
}

/// <summary>Lead times, in hours.</summary>
internal static class LeadTimes
{
    public const int Longest = 24;

    /// <summary>Contingency reserve is measured from this one.</summary>
    public const int Reference = 4;

    public static IReadOnlyList<int> All { get; } = [.. Enumerable.Range(1, Longest)];

    /// <exception cref="InputException">It is not one of <see cref="All"/>.</exception>
    public static int Checked(int lead) => lead is >= 1 and <= Longest ? lead : throw new InputException($"the lead time must be 1 to {Longest} hours, not {lead}");
}

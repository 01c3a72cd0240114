namespace Twin.Domain;

/// <summary>One half-hour from a node's meter: net flow, or export for a generator. NaN marks an absent optional value.</summary>
internal readonly record struct Reading(HalfHour Time, double Mw, double Mvar = double.NaN, double CapacityMw = double.NaN)
{
    /// <summary>Ten million MW is more than the world generates: a larger value is a fault or another unit.</summary>
    public const double LargestMw = 1e7;

    /// <exception cref="InputException">A value is not finite or is out of range.</exception>
    public static Reading Checked(HalfHour time, double mw, double? mvar, double? capacityMw) => new(
        time,
        CheckPower("mw", mw),
        mvar is { } reactive ? CheckPower("mvar", reactive) : double.NaN,
        capacityMw is not { } capacity ? double.NaN
            : capacity < 0 ? throw new InputException($"the capacity is {capacity} MW, below zero")
            : CheckPower("capacity", capacity));

    private static double CheckPower(string field, double value) => Math.Abs(value) <= LargestMw
        ? value
        : throw new InputException(double.IsFinite(value)
            ? $"{field} is {value:G6}, beyond the limit of ±{LargestMw:N0}"
            : $"{field} is {value}, not a finite number");
}

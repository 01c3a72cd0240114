namespace Twin.Domain;

/// <summary>One half-hour from a node's meter: net flow, or export for a generator. NaN marks an absent optional value.</summary>
internal readonly record struct Reading(HalfHour Time, double Mw, double Mvar = double.NaN, double CapacityMw = double.NaN)
{
    /// <summary>Ten million MW is more than the world generates: a larger value is a fault or another unit.</summary>
    public const double LargestMw = 1e7;

    /// <exception cref="InputException">The value is not finite, or is beyond <see cref="LargestMw"/>.</exception>
    public static double CheckPower(string field, double value) => Math.Abs(value) <= LargestMw
        ? value
        : throw new InputException(double.IsFinite(value)
            ? $"{field} is {value:G6}, beyond the limit of ±{LargestMw:N0}"
            : $"{field} is {value}, not a finite number");
}

namespace Twin.Models;

/// <summary>Finds the inputs that the runs of the days before had, and that this one lacks.</summary>
internal static class LateInputs
{
    private const int DaysCompared = 3, OutturnWithinHalfHours = 6;

    /// <returns>Each in plain words.</returns>
    public static string[] Of(ReserveInputs inputs, HalfHourRange range, HalfHour issued)
    {
        static bool IsLate(Func<int, int> countOnDay) => 2 * countOnDay(0) < Enumerable.Range(1, DaysCompared).Max(days => countOnDay(-days));
        return
        [
            .. Enum.GetValues<SystemQuantity>()
                .Where(quantity => IsLate(days => range.Times.Count(time => !double.IsNaN(inputs[quantity].KnownAt(issued.PlusDays(days), time.PlusDays(days))))))
                .Select(quantity => $"{EnumNames.Of(quantity)} forecast"),
            .. Enum.GetValues<SystemQuantity>()
                .Where(quantity => IsLate(days => Math.Sign(inputs[quantity].Outturn.Within(HalfHourRange.Of(issued.PlusDays(days) - OutturnWithinHalfHours, OutturnWithinHalfHours)).CountKnown())))
                .Select(quantity => $"{EnumNames.Of(quantity)} outturn"),
            .. inputs.PartsIn(new HalfHourRange(issued.PlusDays(-7), issued)) == ErrorParts.None ? ["outturn of the last week"] : Array.Empty<string>(),
        ];
    }
}

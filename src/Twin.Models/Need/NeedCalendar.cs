namespace Twin.Models;

/// <summary>A local day from one cut-off to the next, named for the date on which it starts.</summary>
internal readonly record struct NeedDay(DateOnly Date, HalfHourRange Range)
{
    public static IReadOnlyList<string> Seasons { get; } = ["winter", "spring", "summer", "autumn"];

    public string Season => Seasons[Date.Month % 12 / 3];
}

/// <summary>Days with a cut-off, and years that run from October to September and are named for their end.</summary>
internal static class NeedCalendar
{
    /// <summary>The share of a year's half-hours that must be known for it to count.</summary>
    public const double LeastCover = 0.9;

    public static NeedDay[] Days(LocalCalendar calendar, DateOnly first, DateOnly last, int cutOff)
    {
        HalfHour Start(DateOnly date) => calendar.Day(date).Times.FirstOrDefault(time => calendar.ToLocal(time).OfDay >= cutOff, calendar.Day(date).End);
        return [.. Enumerable.Range(first.DayNumber, Math.Max(0, last.DayNumber - first.DayNumber + 1)).Select(DateOnly.FromDayNumber)
            .Select(date => new NeedDay(date, new HalfHourRange(Start(date), Start(date.AddDays(1)))))];
    }

    public static NeedDay[] DaysOfYear(LocalCalendar calendar, int year, int cutOff) => Days(calendar, new DateOnly(year - 1, 10, 1), new DateOnly(year, 9, 30), cutOff);

    public static int YearOf(DateOnly date) => date.Year + (date.Month >= 10 ? 1 : 0);

    /// <summary>The year with room for its first and last local days, in any zone and with any cut-off.</summary>
    public static HalfHourRange Padded(int year) => new(Year(year).Start.PlusDays(-1), Year(year).End.PlusDays(2));

    public static int[] CoveredYears(Series series) => series.Length == 0 ? [] :
        [.. Enumerable.Range(YearOf(DateOf(series.Start)), (series.Length / (365 * HalfHour.PerDay)) + 2)
            .Where(year => series.Within(Year(year)).CountKnown() >= LeastCover * Year(year).Length)];

    /// <summary>
    /// The values of the same UTC dates and times so many years later. A 29 February that the range lacks is passed over,
    /// and one that the source lacks repeats its 28th.
    /// </summary>
    /// <param name="map">Applied to each value at its new time.</param>
    public static Series Shift(Series source, HalfHourRange range, int years, Func<HalfHour, double, double>? map = null)
    {
        var values = new double[range.Length];
        int offset = 0;
        for (int i = 0; i < values.Length; i++)
        {
            HalfHour time = range.Start + i;
            offset = i == 0 || time.OfUtcDay == 0 ? HalfHour.StartOf(DateOf(time).AddYears(years)) - time.UtcMidnight : offset;
            values[i] = map?.Invoke(time, source[time + offset]) ?? source[time + offset];
        }

        return new Series(range.Start, values);
    }

    private static HalfHourRange Year(int year) => new(HalfHour.StartOf(new DateOnly(year - 1, 10, 1)), HalfHour.StartOf(new DateOnly(year, 10, 1)));

    private static DateOnly DateOf(HalfHour time) => DateOnly.FromDateTime(time.Start.UtcDateTime);
}

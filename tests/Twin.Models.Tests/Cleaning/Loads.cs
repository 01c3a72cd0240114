namespace Twin.Models.Tests;

/// <summary>Seeded made-up loads for the robust cleaner, and the means to spoil and judge them. Places are counted in readings.</summary>
internal static class Loads
{
    public const int Day = HalfHour.PerDay;

    /// <summary>09:30 on the 31st day.</summary>
    public const int Middle = (30 * Day) + 19;

    /// <summary>Seventy days from here take in Christmas.</summary>
    public static readonly HalfHour Start = HalfHour.StartOf(new DateOnly(2022, 11, 7));

    /// <summary>About 10 MW, with two peaks a day, quieter days off, drifting weather and noise.</summary>
    public static Series Demand(int length = 70 * Day, int seed = 1, HalfHour? start = null)
    {
        var random = new Random(seed);
        double weather = 0;
        return Series.From(HalfHourRange.Of(start ?? Start, length), time =>
        {
            LocalHalfHour local = LocalCalendar.England.ToLocal(time);
            bool dayOff = local.OfWeek >= 5 * Day || LocalCalendar.England.IsHoliday(local.Date);
            double daytime = 1 - double.CosPi((local.OfDay - 6) / 24.0);
            weather = (0.995 * weather) + (0.1 * (random.NextDouble() - 0.5));
            return 8 + ((dayOff ? 1.4 : 2) * daytime) - double.SinPi(local.OfDay / 12.0) + weather + (0.3 * (random.NextDouble() - 0.5));
        });
    }

    /// <summary>Up to 16 MW, under cloud that varies by the day and by the half-hour.</summary>
    public static Series Solar(int length = 70 * Day)
    {
        var random = new Random(7);
        double cloud = 0;
        return Series.From(HalfHourRange.Of(Start, length), time =>
        {
            cloud = time.OfUtcDay == 0 ? random.NextDouble() : cloud;
            return 16 * Math.Max(0, -double.CosPi(time.OfUtcDay / 24.0) - 0.1) * (1 - (cloud * (0.5 + (0.5 * random.NextDouble()))));
        });
    }

    public static Series Minus(this Series series, Series other) => Series.From(series.Range, time => series[time] - other[time]);

    /// <param name="change">From a value and its place in the changed run.</param>
    public static Series With(this Series series, int from, int length, Func<double, int, double> change) => Series.From(series.Range, time =>
        time - series.Start - from is var place && place >= 0 && place < length ? change(series[time], place) : series[time]);

    public static CleaningInput Input(Series raw) => new(raw, LocalCalendar.England);

    public static CleanedSeries Clean(Series raw) => RobustCleaner.Clean(Input(raw));

    public static void AssertUntouched(CleaningInput input)
    {
        CleanedSeries cleaned = RobustCleaner.Clean(input);
        Assert.Empty(Flagged(cleaned));
        Assert.True(cleaned.Mw.SameAs(input.Raw));
    }

    /// <summary>The run, and nothing else, has this fault, and its mean miss of the truth is within the given MW.</summary>
    public static void AssertRepaired(Series truth, CleanedSeries cleaned, int from, int length, Fault fault, double within = 0.6)
    {
        Assert.Equal(Enumerable.Range(from, length), Flagged(cleaned));
        Assert.All(cleaned.Faults[from..(from + length)], found => Assert.Equal(fault, found));
        Assert.InRange(Enumerable.Range(from, length).Average(i => Math.Abs(cleaned.Mw.Values[i] - truth.Values[i])), 0, within);
    }

    public static int[] Flagged(CleanedSeries cleaned) => [.. Enumerable.Range(0, cleaned.Faults.Length).Where(i => cleaned.Faults[i] != Fault.None)];
}

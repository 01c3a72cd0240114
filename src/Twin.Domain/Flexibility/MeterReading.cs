namespace Twin.Domain;

/// <summary>The energy that a unit imported, less what it exported, in an interval.</summary>
/// <param name="Minute">The start, in minutes from 1970-01-01.</param>
internal readonly record struct MeterReading(int Minute, double Kwh)
{
    public const int MinutesInAHalfHour = 30;
    public const double LargestKwh = 1e8;

    private const int FewestToShowHourly = 12;

    public HalfHour HalfHour => new(Minute / MinutesInAHalfHour);

    /// <exception cref="InputException">The time is not on a minute, or either value is out of range.</exception>
    public static MeterReading Checked(DateTimeOffset start, double kwh) =>
        start.UtcTicks % TimeSpan.TicksPerMinute != 0 ? throw new InputException($"time {start:yyyy-MM-ddTHH:mm:ssK} is not the start of a minute")
        : !(Math.Abs(kwh) <= LargestKwh) ? throw new InputException($"kwh is {kwh}, past the limit of {LargestKwh:N0}")
        : new MeterReading((HalfHour.Containing(start).Index * MinutesInAHalfHour) + (start.UtcDateTime.Minute % MinutesInAHalfHour), kwh);

    /// <summary>
    /// The minutes that each of one unit's readings covers, by half-hour. One with a reading only at its start is whole, unless
    /// the half-hours on both sides are read faster. A unit that is only ever read on the hour is hourly.
    /// </summary>
    public static Func<HalfHour, int> InferMinutes(IReadOnlyCollection<MeterReading> readings)
    {
        Dictionary<HalfHour, int> faster = [];
        foreach (MeterReading reading in readings.Where(reading => reading.Minute % MinutesInAHalfHour != 0))
        {
            faster[reading.HalfHour] = CommonDivisor(faster.GetValueOrDefault(reading.HalfHour, MinutesInAHalfHour), reading.Minute % MinutesInAHalfHour);
        }

        if (faster.Count == 0)
        {
            int minutes = IsHourly(readings) ? 2 * MinutesInAHalfHour : MinutesInAHalfHour;
            return _ => minutes;
        }

        int Seen(HalfHour time) => faster.GetValueOrDefault(time, MinutesInAHalfHour);
        HalfHour last = readings.Max(reading => reading.HalfHour);
        return time => faster.TryGetValue(time, out int own) ? CommonDivisor(own, CommonDivisor(Seen(time - 1), Seen(time + 1)))
            : time == last ? Seen(time - 1)
            : Math.Max(Seen(time - 1), Seen(time + 1));
    }

    /// <summary>Half-hourly kWh. Of two readings for one time the later stands, and a half-hour that is partly read is scaled up.</summary>
    public static Series ToHalfHours(IReadOnlyCollection<MeterReading> readings, Func<HalfHour, int> minutesIn)
    {
        if (readings.Count == 0)
        {
            return Series.Empty;
        }

        var range = new HalfHourRange(readings.Min(reading => reading.HalfHour), readings.Max(reading => reading.HalfHour) + 2);
        double[] kwh = Series.Missing(range.Length);
        List<MeterReading> parts = [];
        foreach (MeterReading reading in readings)
        {
            int halfHours = minutesIn(reading.HalfHour) / MinutesInAHalfHour;
            kwh.AsSpan(reading.HalfHour - range.Start, halfHours).Fill(reading.Kwh / halfHours);
            parts.AddRange(halfHours == 0 ? [reading] : Array.Empty<MeterReading>());
        }

        foreach (IGrouping<HalfHour, MeterReading> read in Enumerable.Reverse(parts).DistinctBy(part => part.Minute).OrderBy(part => part.Minute).GroupBy(part => part.HalfHour))
        {
            kwh[read.Key - range.Start] = read.Average(part => part.Kwh) * MinutesInAHalfHour / minutesIn(read.Key);
        }

        var all = new Series(range.Start, kwh);
        return all.Slice(all.KnownRange());
    }

    private static bool IsHourly(IReadOnlyCollection<MeterReading> readings) =>
        readings.All(reading => reading.Minute % 60 == 0) && readings.Select(reading => reading.Minute).ToHashSet() is var minutes && minutes.Count(minute => minutes.Contains(minute + 60)) >= FewestToShowHourly;

    private static int CommonDivisor(int a, int b) => b == 0 ? a : CommonDivisor(b, a % b);
}

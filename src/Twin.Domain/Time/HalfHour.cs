using System.Globalization;

namespace Twin.Domain;

/// <summary>A UTC half-hour, named by its start and counted from 1970-01-01T00:00Z.</summary>
internal readonly record struct HalfHour(int Index) : IComparable<HalfHour>
{
    public const int PerDay = 48;
    public const int PerWeek = 7 * PerDay;
    public static readonly TimeSpan Duration = TimeSpan.FromMinutes(30);

    /// <summary>The times that the twin accepts: the years 1970 to 2099.</summary>
    public static readonly HalfHourRange Supported = new(new HalfHour(0), StartOf(new DateOnly(2100, 1, 1)));

    public DateTimeOffset Start => DateTimeOffset.UnixEpoch.AddTicks(Index * Duration.Ticks);

    /// <summary>The UTC day, counted from 1970-01-01.</summary>
    public int UtcDay => (Index - OfUtcDay) / PerDay;

    /// <summary>The position in the UTC day, 0 to 47.</summary>
    public int OfUtcDay => ((Index % PerDay) + PerDay) % PerDay;

    public HalfHour UtcMidnight => this - OfUtcDay;

    public static HalfHour StartOfDay(int utcDay) => new(utcDay * PerDay);

    /// <summary>00:00 UTC on the date.</summary>
    public static HalfHour StartOf(DateOnly date) => StartOfDay(date.DayNumber - new DateOnly(1970, 1, 1).DayNumber);

    public static HalfHour Containing(DateTimeOffset time) =>
        new((int)((time.UtcTicks / Duration.Ticks) - (DateTimeOffset.UnixEpoch.UtcTicks / Duration.Ticks)));

    /// <summary>The first half-hour that starts at or after the time.</summary>
    public static HalfHour FirstFrom(DateTimeOffset time) => Containing(time) is var containing && containing.Start == time ? containing : containing + 1;

    /// <exception cref="InputException">The time is off the half-hour grid or outside <see cref="Supported"/>.</exception>
    public static HalfHour StartingAt(DateTimeOffset time)
    {
        HalfHour containing = Containing(time);
        if (!Supported.Contains(containing))
        {
            throw new InputException($"time {time.UtcDateTime:yyyy-MM-dd} is outside the years 1970 to 2099");
        }

        return containing.Start == time
            ? containing
            : throw new InputException($"time {time.UtcDateTime:yyyy-MM-dd'T'HH:mm:ss.FFFFFFF}Z is not the start of a half-hour");
    }

    /// <summary>Reads an ISO 8601 date or time. One without an offset is UTC.</summary>
    /// <exception cref="InputException">The text is no such time, or the time is off the grid.</exception>
    public static HalfHour Parse(ReadOnlySpan<char> text) => StartingAt(IsoTime.Parse(text));

    public static HalfHour Min(HalfHour a, HalfHour b) => a < b ? a : b;

    public static HalfHour Max(HalfHour a, HalfHour b) => a > b ? a : b;

    public HalfHour PlusDays(int days) => this + (days * PerDay);

    public int CompareTo(HalfHour other) => Index.CompareTo(other.Index);

    public override string ToString() => Start.ToString("yyyy-MM-dd'T'HH:mm'Z'", CultureInfo.InvariantCulture);

    public static HalfHour operator +(HalfHour time, int halfHours) => new(time.Index + halfHours);

    public static HalfHour operator -(HalfHour time, int halfHours) => new(time.Index - halfHours);

    public static int operator -(HalfHour later, HalfHour earlier) => later.Index - earlier.Index;

    public static HalfHour operator ++(HalfHour time) => time + 1;

    public static HalfHour operator --(HalfHour time) => time - 1;

    public static bool operator <(HalfHour a, HalfHour b) => a.Index < b.Index;

    public static bool operator >(HalfHour a, HalfHour b) => a.Index > b.Index;

    public static bool operator <=(HalfHour a, HalfHour b) => a.Index <= b.Index;

    public static bool operator >=(HalfHour a, HalfHour b) => a.Index >= b.Index;
}

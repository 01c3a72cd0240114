using System.Collections.Frozen;
using NodaTime;
using PublicHoliday;

namespace Twin.Domain;

/// <summary>A half-hour on the wall clock. <paramref name="OfDay"/> is 0 at 00:00 and 47 at 23:30, whatever the day's length.</summary>
internal readonly record struct LocalHalfHour(DateOnly Date, int OfDay)
{
    /// <summary>0 on Monday at 00:00 to 335 on Sunday at 23:30.</summary>
    public int OfWeek => (Date.DayNumber % 7 * HalfHour.PerDay) + OfDay;
}

/// <summary>The time zone and holidays that give a network its days.</summary>
internal sealed class LocalCalendar
{
    public const string DefaultZone = "Europe/London";

    private static readonly Lazy<FrozenSet<DateOnly>> EnglishBankHolidays = new(() =>
        Enumerable.Range(1970, 130).SelectMany(new UKBankHoliday().PublicHolidays).Select(DateOnly.FromDateTime).ToFrozenSet());

    private readonly Lazy<FrozenSet<DateOnly>> holidays;

    /// <param name="holidays">Null takes England's bank holidays.</param>
    /// <exception cref="InputException">The zone is not an IANA time zone.</exception>
    public LocalCalendar(string zoneId = DefaultZone, IEnumerable<DateOnly>? holidays = null)
    {
        Zone = FindZone(zoneId);
        ListedHolidays = holidays?.Distinct().Order().ToArray();
        this.holidays = ListedHolidays is null ? EnglishBankHolidays : new(ListedHolidays.ToFrozenSet());
    }

    public static LocalCalendar England { get; } = new();

    public DateTimeZone Zone { get; }

    /// <summary>Null where the calendar follows England's bank holidays.</summary>
    public IReadOnlyList<DateOnly>? ListedHolidays { get; }

    /// <summary>Equal for equal calendars.</summary>
    public string Key => $"{Zone.Id} {(ListedHolidays is null ? "England" : string.Join(',', ListedHolidays.Select(day => day.DayNumber)))}";

    /// <exception cref="InputException">The zone is not an IANA time zone.</exception>
    public static DateTimeZone FindZone(string zoneId) => DateTimeZoneProviders.Tzdb.GetZoneOrNull(zoneId)
        ?? throw new InputException($"time zone {InputException.Quote(zoneId)} is unknown; use an IANA name such as Europe/London or UTC");

    public bool IsHoliday(DateOnly date) => holidays.Value.Contains(date);

    public bool IsRestDay(DateOnly date) => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday || IsHoliday(date);

    public LocalHalfHour ToLocal(HalfHour time)
    {
        HalfHour wall = time + (Zone.GetUtcOffset(Instant.FromUnixTimeSeconds(time.Index * 1800L)).Seconds / 1800);
        return new LocalHalfHour(new DateOnly(1970, 1, 1).AddDays(wall.UtcDay), wall.OfUtcDay);
    }

    /// <summary>The settlement periods of a local day: 46, 48 or 50 of them.</summary>
    public HalfHourRange Day(DateOnly date) => new(Midnight(date), Midnight(date.AddDays(1)));

    /// <summary>The half-hour at which the wall clock shows this position in the day. A skipped one moves on; of a repeated one, it is the first.</summary>
    public HalfHour At(DateOnly date, int ofDay) => HalfHour.Containing(Zone.AtLeniently(LocalDate.FromDateOnly(date).AtMidnight().PlusMinutes(30 * ofDay)).ToDateTimeOffset());

    /// <summary>A settlement period, counted from 1.</summary>
    /// <exception cref="InputException">The day has no such period.</exception>
    public HalfHour Period(DateOnly date, double number) => Day(date) is var day && double.IsInteger(number) && number >= 1 && number <= day.Length
        ? HalfHour.StartingAt((day.Start + ((int)number - 1)).Start) : throw new InputException($"{date:O} has no settlement period {number}");

    /// <summary>The local days that the range touches.</summary>
    public IEnumerable<DateOnly> Dates(HalfHourRange range) => range.IsEmpty ? []
        : Enumerable.Range(ToLocal(range.Start).Date.DayNumber, ToLocal(range.End - 1).Date.DayNumber - ToLocal(range.Start).Date.DayNumber + 1).Select(DateOnly.FromDayNumber);

    private HalfHour Midnight(DateOnly date) => HalfHour.Containing(Zone.AtStartOfDay(LocalDate.FromDateOnly(date)).ToDateTimeOffset());
}

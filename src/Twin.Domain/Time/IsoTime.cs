namespace Twin.Domain;

/// <summary>Reads ISO 8601 times and nothing looser, so that a day is never taken for a month.</summary>
internal static class IsoTime
{
    /// <summary>A time without an offset is UTC.</summary>
    /// <exception cref="InputException">The text is not an ISO 8601 date or time.</exception>
    public static DateTimeOffset Parse(ReadOnlySpan<char> text) =>
        TryParse(text.Trim(), out DateTime clock, out TimeSpan? offset)
            ? new DateTimeOffset(clock, offset ?? TimeSpan.Zero)
            : throw new InputException($"time {InputException.Quote(text)} is not an ISO 8601 time such as 2024-03-01T17:30Z");

    /// <summary>Reads <c>yyyy-MM-dd[(T| )HH:mm[:ss[.f]]][Z|±HH[[:]mm]]</c>. 24:00 is the next midnight.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out DateTime clock, out TimeSpan? offset)
    {
        clock = default;
        offset = null;
        if (text.Length < 10 || text[4] != '-' || text[7] != '-'
            || !TryDate((Pair(text, 0) * 100) + Pair(text, 2), Pair(text, 5), Pair(text, 8), out clock))
        {
            return false;
        }

        if (text.Length == 10)
        {
            return true;
        }

        if (text.Length < 16 || text[10] is not ('T' or 't' or ' ') || text[13] != ':')
        {
            return false;
        }

        int hour = Pair(text, 11), minute = Pair(text, 14), second = 0, at = 16;
        if (text.Length >= 19 && text[16] == ':')
        {
            (second, at) = (Pair(text, 17), 19);
        }

        long fraction = 0;
        if (at == 19 && at < text.Length && text[at] is '.' or ',')
        {
            at++;
            for (long unit = TimeSpan.TicksPerSecond / 10; at < text.Length && char.IsAsciiDigit(text[at]); at++, unit /= 10)
            {
                fraction += (text[at] - '0') * unit;
            }
        }

        long ticks = (((hour * 3600L) + (minute * 60) + second) * TimeSpan.TicksPerSecond) + fraction;
        if (hour < 0 || minute is < 0 or > 59 || second is < 0 or > 59 || ticks > TimeSpan.TicksPerDay)
        {
            return false;
        }

        clock = clock.AddTicks(ticks);
        return TryOffset(text[at..], out offset);
    }

    public static bool TryDate(int year, int month, int day, out DateTime date)
    {
        bool valid = year is >= 1000 and <= 9000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        date = valid ? new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Unspecified) : default;
        return valid;
    }

    /// <summary>Reads <c>Z</c> or <c>±HH[[:]mm]</c>. Empty text is no offset.</summary>
    public static bool TryOffset(ReadOnlySpan<char> text, out TimeSpan? offset)
    {
        offset = text is "Z" or "z" ? TimeSpan.Zero : null;
        if (text.IsEmpty || offset is not null)
        {
            return true;
        }

        if (text[0] is not ('+' or '-') || !(text.Length is 3 or 5 || (text.Length == 6 && text[3] == ':')))
        {
            return false;
        }

        int hours = Pair(text, 1), minutes = text.Length == 3 ? 0 : Pair(text, text.Length - 2);
        offset = TimeSpan.FromMinutes((text[0] == '-' ? -1 : 1) * ((hours * 60) + minutes));
        return hours >= 0 && minutes is >= 0 and < 60 && (hours * 60) + minutes <= 14 * 60;
    }

    /// <summary>Two digits as a number, or a value so negative that any sum with it is out of range.</summary>
    private static int Pair(ReadOnlySpan<char> text, int at) =>
        char.IsAsciiDigit(text[at]) && char.IsAsciiDigit(text[at + 1]) ? ((text[at] - '0') * 10) + (text[at + 1] - '0') : -100_000;
}

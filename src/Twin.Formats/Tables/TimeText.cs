using System.Globalization;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>A date and time as written. <paramref name="Offset"/> is null where the text names no zone.</summary>
internal readonly record struct WrittenTime(DateTime Clock, TimeSpan? Offset);

/// <summary>Dates and times as people and programs spell them.</summary>
internal static class TimeText
{
    private static readonly string[] Months =
        ["january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december"];

    private static readonly string[] Fillers =
        ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday", "st", "nd", "rd", "th", "of", "at"];

    /// <param name="order">How to read 01/02/2024. Where it is null, such a date is not read.</param>
    public static bool TryParse(ReadOnlySpan<char> text, DateOrder? order, out WrittenTime time)
    {
        if (IsoTime.TryParse(text, out DateTime clock, out TimeSpan? offset))
        {
            time = new WrittenTime(clock, offset);
            return true;
        }

        return TryParseSpelled(text, order, out time) || TryParseCounted(text, out time);
    }

    /// <summary>Reads <c>H:mm[:ss[.f]] [am|pm]</c>, up to 24:00, and returns what follows it.</summary>
    public static bool TryParseTimeOfDay(ReadOnlySpan<char> text, out TimeSpan time, out ReadOnlySpan<char> rest)
    {
        time = default;
        rest = text;
        int hour = TakeNumber(ref rest, out int digits), second = 0;
        if (digits is not (1 or 2) || rest is not [':' or '.', ..])
        {
            return false;
        }

        char mark = rest[0];
        rest = rest[1..];
        int minute = TakeNumber(ref rest, out digits);
        if (digits == 2 && rest.Length > 1 && rest[0] == mark)
        {
            rest = rest[1..];
            second = TakeNumber(ref rest, out digits);
        }

        double fraction = 0;
        if (rest is ['.' or ',', >= '0' and <= '9', ..])
        {
            rest = rest[1..];
            fraction = TakeNumber(ref rest, out int places) / Math.Pow(10, Math.Min(places, 9));
        }

        rest = rest.TrimStart();
        if (rest is ['a' or 'A' or 'p' or 'P', .. var meridiem] && meridiem is ['m' or 'M', ..] or ['.', 'm' or 'M', '.', ..])
        {
            hour = hour is >= 1 and <= 12 ? (hour % 12) + (rest[0] is 'p' or 'P' ? 12 : 0) : 99;
            rest = meridiem[(meridiem[0] == '.' ? 3 : 1)..].TrimStart();
        }

        time = new TimeSpan(hour, minute, second) + TimeSpan.FromSeconds(fraction);
        return digits == 2 && minute < 60 && second < 60 && time <= TimeSpan.FromDays(1);
    }

    private static bool TryParseSpelled(ReadOnlySpan<char> text, DateOrder? order, out WrittenTime time)
    {
        time = default;
        if (!TryParseDate(ref text, order, out DateTime date))
        {
            return false;
        }

        text = text.TrimStart(" ,:_Tt\u00a0\u202f");
        text = text.StartsWith("at ", StringComparison.OrdinalIgnoreCase) ? text[3..] : text;
        TimeSpan ofDay = default;
        if ((!text.IsEmpty && !TryParseTimeOfDay(text, out ofDay, out text)) || !TryParseZone(text, out TimeSpan? offset))
        {
            return false;
        }

        time = new WrittenTime(date + ofDay, offset);
        return true;
    }

    private static bool TryParseDate(ref ReadOnlySpan<char> text, DateOrder? order, out DateTime date)
    {
        date = default;
        Span<int> numbers = stackalloc int[3];
        int count = 0, month = 0, yearAt = -1;
        bool dotted = false;
        while (count + (month > 0 ? 1 : 0) < 3)
        {
            dotted |= count == 1 && text is ['.', ..];
            text = text.TrimStart(" ,./-\u00a0");
            if (text is [>= '0' and <= '9', ..])
            {
                numbers[count] = TakeNumber(ref text, out int digits);
                yearAt = digits == 4 ? count : yearAt;
                count++;
                if (digits is 3 or > 4)
                {
                    return false;
                }
            }
            else if (!TakeWord(ref text, ref month))
            {
                return false;
            }
        }

        // Only the United States puts the month first, and it does not write dates with dots.
        order ??= dotted ? DateOrder.DayFirst : null;
        (int year, month, int day) = (month, yearAt) switch
        {
            ( > 0, 0) => (numbers[0], month, numbers[1]),
            ( > 0, _) => (numbers[1], month, numbers[0]),
            (_, 0) => (numbers[0], numbers[1], numbers[2]),
            _ when order == DateOrder.DayFirst => (numbers[2], numbers[1], numbers[0]),
            _ when order == DateOrder.MonthFirst => (numbers[2], numbers[0], numbers[1]),
            _ => (0, 0, 0),
        };
        return IsoTime.TryDate(yearAt >= 0 ? year : year + (year < 70 ? 2000 : 1900), month, day, out date);
    }

    /// <summary>Takes a month's name, or a word that says nothing more, such as a weekday.</summary>
    private static bool TakeWord(ref ReadOnlySpan<char> text, ref int month)
    {
        int length = 0;
        while (length < text.Length && char.IsAsciiLetter(text[length]))
        {
            length++;
        }

        ReadOnlySpan<char> word = text[..length];
        text = text[length..];
        for (int i = 0; i < Months.Length && length >= 3 && month == 0; i++)
        {
            if (Months[i].AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                month = i + 1;
                return true;
            }
        }

        foreach (string filler in Fillers)
        {
            if (length >= 2 && filler.AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private static bool TryParseZone(ReadOnlySpan<char> text, out TimeSpan? offset)
    {
        text = text.Trim(" ()");
        if (text.StartsWith("UTC", StringComparison.OrdinalIgnoreCase) || text.StartsWith("GMT", StringComparison.OrdinalIgnoreCase))
        {
            text = text.Length == 3 ? "Z" : text[3..];
        }

        return IsoTime.TryOffset(text.Equals("BST", StringComparison.OrdinalIgnoreCase) ? "+01" : text, out offset);
    }

    /// <summary>Digits alone: yyyyMMdd[T]HHmm[ss], a spreadsheet's day number, or Unix seconds or milliseconds.</summary>
    private static bool TryParseCounted(ReadOnlySpan<char> text, out WrittenTime time)
    {
        string[] compact = ["yyyyMMdd", "yyyyMMddHHmm", "yyyyMMddHHmmss", "yyyyMMdd'T'HHmm", "yyyyMMdd'T'HHmmss", "yyyyMMdd HHmm", "yyyyMMdd HH:mm", "yyyyMMdd HH:mm:ss"];
        if (DateTime.TryParseExact(text.TrimEnd('Z'), compact, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime clock) && clock.Year is >= 1970 and < 2100)
        {
            time = new WrittenTime(clock, text.EndsWith('Z') ? TimeSpan.Zero : null);
            return true;
        }

        bool counted = NumberText.TryParse(text, text.Contains(',') ? ',' : '.', out double count);
        time = count switch
        {
            // A day number has about five decimals, so it is taken to the nearest few seconds and then to a close minute.
            >= 25_569 and < 73_051 => new WrittenTime(new DateTime(1899, 12, 30).AddSeconds(SnapToMinute(count * 86_400)), null),
            >= 3e8 and < 4.1e9 => new WrittenTime(DateTime.UnixEpoch.AddSeconds(count), TimeSpan.Zero),
            >= 3e11 and < 4.1e12 => new WrittenTime(DateTime.UnixEpoch.AddMilliseconds(count), TimeSpan.Zero),
            _ => default,
        };
        return counted && time != default;

        static double SnapToMinute(double seconds) => Math.Abs(Math.IEEERemainder(seconds, 60)) < 5 ? Math.Round(seconds / 60) * 60 : Math.Round(seconds);
    }

    private static int TakeNumber(ref ReadOnlySpan<char> text, out int digits)
    {
        int value = 0;
        for (digits = 0; digits < text.Length && char.IsAsciiDigit(text[digits]); digits++)
        {
            value = digits < 9 ? (value * 10) + (text[digits] - '0') : value;
        }

        text = text[digits..];
        return value;
    }
}

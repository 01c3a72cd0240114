using System.Globalization;

namespace Twin.Formats;

/// <summary>Numbers as people write them: either decimal mark, grouped thousands, and several spellings of minus.</summary>
internal static class NumberText
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private const int Longest = 64;

    /// <summary>False for anything but a finite number. Thousands must be in groups of three.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, char decimalMark, out double value) =>
        ((decimalMark == '.' && double.TryParse(text, Plain, CultureInfo.InvariantCulture, out value)) || TryParseDressed(text, decimalMark, out value))
        && double.IsFinite(value);

    /// <summary>The decimal mark that the text can only have, or null where it has none or could have either, like 1,234.</summary>
    public static char? CertainMark(ReadOnlySpan<char> text) => (TryParse(text, '.', out _), TryParse(text, ',', out _)) switch
    {
        (true, false) => '.',
        (false, true) => ',',
        _ => null,
    };

    private static bool TryParseDressed(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        value = double.NaN;
        bool negative = text is ['(', .., ')'] or ['-' or '\u2212' or '\u2013', ..] or [.., '-'];
        text = text switch
        {
            ['(', .. var inner, ')'] => inner,
            ['-' or '\u2212' or '\u2013' or '+' or '\'', .. var rest] => rest,
            [.. var rest, '-'] => rest,
            _ => text,
        };
        if (text.Length is 0 or > Longest)
        {
            return false;
        }

        Span<char> plain = stackalloc char[Longest];
        int length = 0, groupStart = -1, at = 0;
        for (; at < text.Length && text[at] != decimalMark && text[at] is not ('e' or 'E'); at++)
        {
            if (char.IsAsciiDigit(text[at]))
            {
                plain[length++] = text[at];
            }
            else if (text[at] is ',' or '.' or ' ' or '\u00a0' or '\u202f' or '\'' or '\u2019'
                && (groupStart < 0 ? length is >= 1 and <= 3 && plain[0] != '0' : length - groupStart == 3))
            {
                groupStart = length;
            }
            else
            {
                return false;
            }
        }

        if ((groupStart >= 0 && length - groupStart != 3) || (decimalMark == ',' && text[at..].Contains('.')))
        {
            return false;
        }

        text[at..].Replace(plain[length..], decimalMark, '.');
        bool parsed = double.TryParse(plain[..(length + text.Length - at)], Plain, CultureInfo.InvariantCulture, out value);
        value = negative ? -value : value;
        return parsed;
    }
}

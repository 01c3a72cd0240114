namespace Twin.Domain;

/// <summary>Input that is refused. The message names the item and the cause, and is shown to the user as it is, but for any meter number.</summary>
internal class InputException(string message, Exception? inner = null) : Exception(MeterNumbers.Hidden(message), inner)
{
    private const int LongestQuote = 60;

    /// <summary>A user's text, shortened and without control characters, in quotes.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        text = MeterNumbers.Hidden(text[..Math.Min(text.Length, 2 * LongestQuote)].ToString());
        string shown = text.Length > LongestQuote ? $"{text[..LongestQuote]}..." : text.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}'";
    }
}

/// <summary>A request that is sound in itself but clashes with what is stored.</summary>
internal sealed class ConflictException(string message) : InputException(message);

using System.Text.RegularExpressions;

namespace Twin.Domain;

/// <summary>A meter's 13-digit number identifies a customer, so no message, log or reader's reply may carry one.</summary>
internal static partial class MeterNumbers
{
    public static string Hidden(string text) => Pattern().Replace(text, "[meter number]");

    /// <summary>A full number is 21 digits, which end in the 13. Digits after a decimal point are a fraction.</summary>
    [GeneratedRegex(@"(?<![0-9]|(?<![0-9])[0-9]{1,6}\.)([0-9]{8})?[0-9]{13}(?![0-9])")]
    private static partial Regex Pattern();
}

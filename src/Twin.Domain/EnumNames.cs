using System.Text.Json;

namespace Twin.Domain;

/// <summary>How the values of an enumeration are spelled in commands, files and the API: <c>small-primary</c>.</summary>
internal static class EnumNames
{
    public static string Of<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static IEnumerable<string> All<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(Of);

    /// <summary>The names of the flags that are set.</summary>
    public static IEnumerable<string> OfFlags<T>(T flags)
        where T : struct, Enum => Enum.GetValues<T>().Where(flag => !flag.Equals(default(T)) && flags.HasFlag(flag)).Select(Of);

    /// <exception cref="InputException">The text is none of the names.</exception>
    public static T Parse<T>(string what, string text)
        where T : struct, Enum =>
        Enum.GetValues<T>().Where(value => Of(value).Equals(text.Trim(), StringComparison.OrdinalIgnoreCase)).ToArray() is [var found]
            ? found
            : throw new InputException($"{what} {InputException.Quote(text)} is not one of {string.Join(", ", All<T>())}");
}

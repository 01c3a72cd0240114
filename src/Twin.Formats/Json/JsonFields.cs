using System.Globalization;
using System.Text.Json;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>The fields of a JSON object. Each accessor throws an <see cref="InputException"/> that names the field and the cause.</summary>
internal static class JsonFields
{
    /// <summary>Null where it is absent or null.</summary>
    public static JsonElement? Field(this JsonElement item, string name) =>
        item.ValueKind == JsonValueKind.Object && item.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    public static string? OptionalText(this JsonElement item, string name) => item.Field(name) is { } value && value.AsText().Trim() is { Length: > 0 } text ? text : null;

    public static string Text(this JsonElement item, string name) => item.OptionalText(name) ?? throw Missing(name);

    public static double? OptionalNumber(this JsonElement item, string name) => item.Field(name)?.AsNumber(name);

    public static double Number(this JsonElement item, string name) => item.OptionalNumber(name) ?? throw Missing(name);

    /// <summary>A time that is UTC unless it names an offset.</summary>
    public static DateTimeOffset Time(this JsonElement item, string name) => IsoTime.Parse(item.Text(name));

    public static DateTimeOffset? OptionalTime(this JsonElement item, string name) => item.OptionalText(name) is null ? null : item.Time(name);

    /// <summary>Empty where it is absent.</summary>
    public static JsonElement[] OptionalList(this JsonElement item, string name) => item.Field(name)?.AsList(name) ?? [];

    public static JsonElement[] List(this JsonElement item, string name) => (item.Field(name) ?? throw Missing(name)).AsList(name);

    public static JsonElement[] AsList(this JsonElement value, string name) => value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : throw new InputException($"{name} is not a list");

    /// <summary>A number in quotes will do.</summary>
    public static double? AsNumber(this JsonElement value, string name) => value.ValueKind == JsonValueKind.Null ? null
        : value.TryNumber() ?? throw new InputException($"{name} is {InputException.Quote(value.AsText())}, not a finite number");

    public static double? TryNumber(this JsonElement value) => double.TryParse(value.AsText(), NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number) ? number : null;

    /// <summary>Reads each item, naming the first that is refused.</summary>
    public static void ForEach(this JsonElement[] items, string what, Action<JsonElement> read)
    {
        for (int i = 0; i < items.Length; i++)
        {
            try
            {
                read(items[i]);
            }
            catch (InputException e)
            {
                throw new InputException($"{what} {i + 1}: {e.Message}", e);
            }
        }
    }

    private static string AsText(this JsonElement value)
    {
        try
        {
            return value.ToString();
        }
        catch (InvalidOperationException e)
        {
            throw new InputException("a text in it is not valid Unicode", e);
        }
    }

    private static InputException Missing(string name) => new($"{name} is missing");
}

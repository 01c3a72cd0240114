using System.Text.Json;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>A case's <c>case.json</c>.</summary>
internal static class CaseSettings
{
    private const int LargestFile = 1 << 20;

    private static readonly JsonSerializerOptions Lenient = new(JsonSerializerDefaults.Web)
    {
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Limits.Nesting,
    };

    public static LocalCalendar Read(string path)
    {
        using StreamReader text = TextEncodings.Open(path, TextEncodings.Detect(path, named: null));
        var buffer = new char[LargestFile + 1];
        int length = text.ReadBlock(buffer);
        try
        {
            Settings settings = length > LargestFile ? throw new InputException("the file is larger than the limit of 1 MiB")
                : JsonSerializer.Deserialize<Settings>(buffer.AsSpan(0, length), Lenient) ?? new Settings(null, null);
            return new LocalCalendar(
                settings.TimeZone?.Trim() ?? LocalCalendar.DefaultZone,
                settings.Holidays?.Select(day => DateOnly.FromDateTime(IsoTime.Parse(day).DateTime)));
        }
        catch (JsonException e)
        {
            throw new FileException($"{path}, line {e.LineNumber + 1}: the JSON is not valid at {e.Path}; expected {{\"timeZone\": \"...\", \"holidays\": [\"2024-12-25\"]}}", e);
        }
        catch (InputException e)
        {
            throw new FileException($"{path}: {e.Message}", e);
        }
    }

    private sealed record Settings(string? TimeZone, string[]? Holidays);
}

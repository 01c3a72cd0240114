using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Twin.Domain;

/// <summary>How records are stored, and carried between silos, as JSON. The names of their settable properties are stored: never change one.</summary>
internal static class StoredJson
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(LeaveOutComputed),
        Converters =
        {
            new Through<HalfHour, int>(time => time.Index, index => new HalfHour(index)),
            new Through<HalfHourRange, HalfHour[]>(range => [range.Start, range.End], ends => new HalfHourRange(ends[0], ends[1])),
            new Through<Series, byte[]>(series => BlockEncoding.Encode(1, writer => writer.Write(series)), block => BlockEncoding.Decode(block, 1, (reader, _) => reader.ReadSeries())),
        },
    };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    public static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, Options)!;

    /// <summary>As a compressed block, for a large record.</summary>
    public static byte[] Pack<T>(T value) => BlockEncoding.Encode(1, writer =>
    {
        using var packed = new DeflateStream(writer.BaseStream, CompressionLevel.Fastest, leaveOpen: true);
        JsonSerializer.Serialize(packed, value, Options);
    });

    public static T Unpack<T>(byte[] block) => BlockEncoding.Decode(block, 1, (reader, _) =>
    {
        using var packed = new DeflateStream(reader.BaseStream, CompressionMode.Decompress);
        return JsonSerializer.Deserialize<T>(packed, Options)!;
    });

    /// <summary>Equality by content, which records of arrays do not have.</summary>
    public static bool AreSame<T>(T a, T b) => Write(a) == Write(b);

    private static void LeaveOutComputed(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo computed in type.Properties.Where(property => property.Set is null).ToArray())
        {
            type.Properties.Remove(computed);
        }
    }

    private sealed class Through<T, TStored>(Func<T, TStored> store, Func<TStored, T> restore) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => restore(JsonSerializer.Deserialize<TStored>(ref reader, options)!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => JsonSerializer.Serialize(writer, store(value), options);
    }
}

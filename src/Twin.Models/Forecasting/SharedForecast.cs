namespace Twin.Models;

/// <summary>What a child sends its parent: its forecast, and the errors from which the parent makes its own bands.</summary>
/// <param name="GenerationErrors">Null where no generation is forecast at or below the node.</param>
internal sealed record SharedForecast(NodeForecast Forecast, IReadOnlyDictionary<ForecastModel, ErrorSamples> NetErrors, ErrorSamples? GenerationErrors)
{
    private const byte Format = 1;

    public static SharedForecast FromBytes(byte[] bytes) => BlockEncoding.Decode(bytes, Format, (reader, _) => new SharedForecast(
        reader.ReadForecast(),
        reader.ReadList(() => ((ForecastModel)reader.ReadByte(), ErrorSamples.Read(reader))).ToDictionary(),
        reader.ReadBoolean() ? ErrorSamples.Read(reader) : null));

    public byte[] ToBytes() => BlockEncoding.Encode(Format, writer =>
    {
        writer.Write(Forecast, compact: false);
        writer.WriteList([.. NetErrors.OrderBy(pair => pair.Key)], pair =>
        {
            writer.Write((byte)pair.Key);
            pair.Value.Write(writer);
        });
        writer.Write(GenerationErrors is not null);
        GenerationErrors?.Write(writer);
    });
}

namespace Twin.Models;

/// <summary>One model's forecast in MW, with how it may miss.</summary>
internal sealed record OwnCurve(Series Mw, ErrorSamples Errors);

/// <summary>What a node's own model expects: underlying demand, or a generator's export.</summary>
/// <param name="CapacityMw">The most that a generator can export; infinite for any other node.</param>
internal sealed record OwnForecast(HalfHour Issued, Provenance Provenance, IReadOnlyDictionary<ForecastModel, OwnCurve> Curves, double CapacityMw)
{
    private const byte Format = 1;

    public static OwnForecast FromBytes(byte[] bytes) => BlockEncoding.Decode(bytes, Format, (reader, _) => new OwnForecast(
        reader.ReadHalfHour(),
        reader.ReadProvenance(),
        reader.ReadList(() => ((ForecastModel)reader.ReadByte(), new OwnCurve(reader.ReadSeries(), ErrorSamples.Read(reader)))).ToDictionary(),
        reader.ReadDouble()));

    /// <summary>A model without a curve of its own has the original's.</summary>
    public OwnCurve this[ForecastModel model] => Curves.GetValueOrDefault(model) ?? Curves[ForecastModel.Original];

    public byte[] ToBytes() => BlockEncoding.Encode(Format, writer =>
    {
        writer.Write(Issued);
        writer.Write(Provenance);
        writer.WriteList([.. Curves.OrderBy(pair => pair.Key)], pair =>
        {
            writer.Write((byte)pair.Key);
            writer.Write(pair.Value.Mw);
            pair.Value.Errors.Write(writer);
        });
        writer.Write(CapacityMw);
    });
}

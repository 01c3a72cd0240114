namespace Twin.Models;

/// <summary>What a node's own model expects: underlying demand, or a generator's export.</summary>
/// <param name="CapacityMw">The most that a generator can export; infinite for any other node.</param>
internal sealed record OwnForecast(HalfHour Issued, Provenance Provenance, IReadOnlyDictionary<ForecastModel, UncertainCurve> Curves, double CapacityMw)
{
    private const byte Format = 1;

    /// <summary>What its meter carries beyond its children; null where that cannot be forecast.</summary>
    public UncertainCurve? Remainder { get; init; }

    /// <summary>Null where reactive power is not measured.</summary>
    public ReactiveModel? Reactive { get; init; }

    /// <summary>A model without a curve of its own has the original's.</summary>
    public UncertainCurve this[ForecastModel model] => Curves.GetValueOrDefault(model) ?? Curves[ForecastModel.Original];

    public static OwnForecast FromBytes(byte[] bytes) => BlockEncoding.Decode(bytes, Format, (reader, _) => new OwnForecast(
        reader.ReadHalfHour(),
        reader.ReadProvenance(),
        reader.ReadList(() => ((ForecastModel)reader.ReadByte(), UncertainCurve.Read(reader))).ToDictionary(),
        reader.ReadDouble())
    {
        Remainder = reader.ReadOptional(UncertainCurve.Read),
        Reactive = reader.ReadOptional(ReactiveModel.Read),
    });

    /// <param name="fallback">A label to add, if any.</param>
    public OwnForecast WithBest(UncertainCurve best, string? fallback) => this with
    {
        Curves = new Dictionary<ForecastModel, UncertainCurve>(Curves) { [ForecastModel.Best] = best },
        Provenance = fallback is null ? Provenance : Provenance with { Fallbacks = [.. Provenance.Fallbacks, fallback] },
    };

    public byte[] ToBytes() => BlockEncoding.Encode(Format, writer =>
    {
        writer.Write(Issued);
        writer.Write(Provenance);
        writer.WriteList([.. Curves.OrderBy(pair => pair.Key)], pair =>
        {
            writer.Write((byte)pair.Key);
            pair.Value.Write(writer);
        });
        writer.Write(CapacityMw);
        writer.WriteOptional(Remainder, remainder => remainder.Write(writer));
        writer.WriteOptional(Reactive, reactive => reactive.Write(writer));
    });
}

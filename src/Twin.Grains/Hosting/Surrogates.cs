using Twin.Domain;

namespace Twin.Grains;

/// <summary>How Orleans carries a half-hour, since the domain knows nothing of Orleans.</summary>
[GenerateSerializer, Alias("half-hour")]
internal record struct HalfHourSurrogate([property: Id(0)] int Index);

/// <summary>How Orleans carries readings and observations: as the same block that the database holds.</summary>
[GenerateSerializer, Alias("block")]
internal record struct BlockSurrogate([property: Id(0)] byte[] Block);

[RegisterConverter]
internal sealed class HalfHourConverter : IConverter<HalfHour, HalfHourSurrogate>
{
    public HalfHour ConvertFromSurrogate(in HalfHourSurrogate surrogate) => new(surrogate.Index);

    public HalfHourSurrogate ConvertToSurrogate(in HalfHour value) => new(value.Index);
}

[RegisterConverter]
internal sealed class ObservationsConverter : IConverter<Observations, BlockSurrogate>
{
    public Observations ConvertFromSurrogate(in BlockSurrogate surrogate) => HistoryBlocks.ToObservations(surrogate.Block);

    public BlockSurrogate ConvertToSurrogate(in Observations value) => new(value.ToBytes());
}

[RegisterConverter]
internal sealed class MeterHistoryConverter : IConverter<MeterHistory, BlockSurrogate>
{
    public MeterHistory ConvertFromSurrogate(in BlockSurrogate surrogate) => HistoryBlocks.ToMeterHistory(surrogate.Block);

    public BlockSurrogate ConvertToSurrogate(in MeterHistory value) => new(value.ToBytes());
}

[RegisterConverter]
internal sealed class SeriesConverter : IConverter<Series, BlockSurrogate>
{
    public Series ConvertFromSurrogate(in BlockSurrogate surrogate) => BlockEncoding.Decode(surrogate.Block, 1, (reader, _) => reader.ReadSeries());

    public BlockSurrogate ConvertToSurrogate(in Series value) => new(ToBlock(value));

    private static byte[] ToBlock(Series value) => BlockEncoding.Encode(1, writer => writer.Write(value));
}

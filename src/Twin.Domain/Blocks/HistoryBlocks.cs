namespace Twin.Domain;

/// <summary>Readings, observations and weather as bytes, for the database and for messages between grains.</summary>
internal static class HistoryBlocks
{
    private const byte Format = 1;

    public static byte[] ToBytes(this MeterHistory meter) => BlockEncoding.Encode(Format, writer =>
    {
        writer.Write(meter.Mw);
        writer.Write(meter.Mvar);
        writer.Write(meter.CapacityMw);
    });

    public static MeterHistory ToMeterHistory(byte[] block) =>
        BlockEncoding.Decode(block, Format, (reader, _) => new MeterHistory(reader.ReadSeries(), reader.ReadSeries(), reader.ReadSeries()));

    public static byte[] ToBytes(this WeatherFrame frame) =>
        BlockEncoding.Encode(Format, writer => writer.WriteList(WeatherVariables.All, variable => writer.Write(frame[variable])));

    public static WeatherFrame ToWeatherFrame(byte[] block) => BlockEncoding.Decode(block, Format, (reader, _) =>
    {
        Series[] variables = reader.ReadList(reader.ReadSeries);
        return new WeatherFrame(variable => variables.ElementAtOrDefault((int)variable) ?? Series.Empty);
    });

    public static byte[] ToBytes(this Observations observations) => BlockEncoding.Encode(Format, writer =>
    {
        writer.Write(observations.Range);
        WriteColumn(writer, observations, point => point.Net);
        WriteColumn(writer, observations, point => point.Generation);
        WriteColumn(writer, observations, point => point.Remainder);
        WriteColumn(writer, observations, point => (int)point.Flags);
        WriteColumn(writer, observations, point => (byte)point.Fault);
    });

    public static Observations ToObservations(byte[] block) => BlockEncoding.Decode(block, Format, (reader, _) =>
    {
        HalfHourRange range = reader.ReadRange();
        double[] net = reader.ReadArray<double>(), generation = reader.ReadArray<double>(), remainder = reader.ReadArray<double>();
        int[] flags = reader.ReadArray<int>();
        byte[] faults = reader.ReadArray<byte>();
        var points = new Observation[range.Length];
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = new Observation(At(net, i), At(generation, i), At(remainder, i), (Quality)At(flags, i), (Fault)At(faults, i));
        }

        return new Observations(range.Start, points);
    });

    /// <summary>Leaves out the repeats at a column's end: most columns are constant, or missing after the present.</summary>
    private static void WriteColumn<T>(BinaryWriter writer, Observations observations, Func<Observation, T> valueOf)
        where T : unmanaged, IEquatable<T>
    {
        var values = new T[observations.Points.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = valueOf(observations.Points[i]);
        }

        writer.WriteArray<T>(values.Length == 0 ? values : values.AsSpan(0, values.AsSpan().LastIndexOfAnyExcept(values[^1]) + 2));
    }

    private static T At<T>(T[] column, int index) => column[Math.Min(index, column.Length - 1)];
}

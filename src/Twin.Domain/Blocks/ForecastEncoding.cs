namespace Twin.Domain;

/// <summary>The layout of a forecast inside a block.</summary>
internal static class ForecastEncoding
{
    /// <param name="compact">Keeps seven significant digits, for runs that are only scored and never summed again.</param>
    public static void Write(this BinaryWriter writer, NodeForecast forecast, bool compact)
    {
        Action<Series> write = compact ? writer.WriteCompact : writer.Write;
        writer.Write(compact);
        writer.Write(forecast.Issued);
        writer.Write(forecast.Provenance);
        writer.WriteList([.. forecast.Curves.OrderBy(pair => pair.Key)], pair =>
        {
            writer.Write((byte)pair.Key);
            write(pair.Value.Underlying);
            write(pair.Value.Generation);
            writer.WriteList([.. Quantiles.Levels.Select((_, level) => pair.Value.Bands[level])], write);
        });
    }

    public static NodeForecast ReadForecast(this BinaryReader reader)
    {
        Func<Series> read = reader.ReadBoolean() ? reader.ReadCompactSeries : reader.ReadSeries;
        return new NodeForecast(
            reader.ReadHalfHour(),
            reader.ReadProvenance(),
            reader.ReadList(() => ((ForecastModel)reader.ReadByte(), new ForecastCurves(read(), read(), new Quantiles(reader.ReadList(read))))).ToDictionary());
    }

    public static void Write(this BinaryWriter writer, Provenance provenance)
    {
        writer.Write(provenance.Method);
        writer.WriteList(provenance.Fallbacks, writer.Write);
        writer.Write(provenance.TrainedOn);
        writer.WriteOptional(provenance.LastReading);
        writer.WriteOptional(provenance.WeatherSite);
        writer.WriteOptional(provenance.WeatherIssued);
    }

    public static Provenance ReadProvenance(this BinaryReader reader) => new(
        reader.ReadString(),
        reader.ReadList(reader.ReadString),
        reader.ReadRange(),
        reader.ReadOptionalHalfHour(),
        reader.ReadOptionalString(),
        reader.ReadOptionalHalfHour());
}

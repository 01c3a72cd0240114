namespace Twin.Domain;

/// <summary>The layout of a forecast inside a block.</summary>
internal static class ForecastEncoding
{
    /// <summary>Keeps seven significant digits.</summary>
    public static void Write(this BinaryWriter writer, NodeForecast forecast)
    {
        void WriteAll(params IReadOnlyCollection<Series> series) => writer.WriteList(series, writer.WriteCompact);
        writer.Write(forecast.Issued);
        writer.Write(forecast.Provenance);
        writer.WriteList([.. forecast.Curves.OrderBy(pair => pair.Key)], pair =>
        {
            writer.Write((byte)pair.Key);
            WriteAll([pair.Value.Underlying, pair.Value.Generation, .. Quantiles.Levels.Select((_, level) => pair.Value.Bands[level])]);
        });
        WriteAll(forecast.Explanation.Parts);
        writer.WriteOptional(forecast.Ensemble, ensemble =>
        {
            WriteAll(ensemble.SingleRunNet, ensemble.MeanNet, ensemble.Net.Min, ensemble.Net.Max, ensemble.Underlying.Min, ensemble.Underlying.Max, ensemble.Generation.Min, ensemble.Generation.Max);
            writer.Write(ensemble.Members);
        });
        writer.WriteCompact(forecast.Mvar);
        writer.WriteCompact(forecast.Remainder);
    }

    public static NodeForecast ReadForecast(this BinaryReader reader)
    {
        Series[] ReadAll() => reader.ReadList(reader.ReadCompactSeries);
        static ForecastCurves Curves(Series[] all) => new(all[0], all[1], new Quantiles(all[2..]));
        EnsembleCurves Ensemble(Series[] all) => new(reader.ReadInt32(), all[0], all[1], new(all[2], all[3]), new(all[4], all[5]), new(all[6], all[7]));
        return new NodeForecast(reader.ReadHalfHour(), reader.ReadProvenance(), reader.ReadList(() => ((ForecastModel)reader.ReadByte(), Curves(ReadAll()))).ToDictionary())
        {
            Explanation = Explanation.From(ReadAll()),
            Ensemble = reader.ReadOptional(_ => Ensemble(ReadAll())),
            Mvar = reader.ReadCompactSeries(),
            Remainder = reader.ReadCompactSeries(),
        };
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

namespace Twin.Models;

/// <summary>One UTC day of a midnight forecast as it was issued, kept until its readings have settled.</summary>
/// <param name="Lead">A position in <see cref="Leads.Days"/>.</param>
internal sealed record PendingDay(int Lead, PackedSeries Forecasts, PackedSeries Widening)
{
    public HalfHourRange Day => Forecasts.Range;

    public Series Best => Forecasts[0];

    /// <summary>The blend on the single run's weather, and on the ensemble's.</summary>
    public Series[] Sources => [Forecasts[1], Forecasts[2]];

    public Series[] Experts => [.. Enumerable.Range(3, Forecasts.Count - 3).Select(expert => Forecasts[expert])];

    public Series Growth => Widening[0];

    public static PendingDay Of(int lead, PanelForecast forecast)
    {
        var day = HalfHourRange.Of(forecast.Best.Start.PlusDays(Leads.Days[lead]), HalfHour.PerDay);
        return new PendingDay(lead, PackedSeries.Of(day, [forecast.Best, forecast.SingleRun, forecast.Ensemble, .. forecast.Experts]), PackedSeries.Of(day, forecast.Growth));
    }

    public static PendingDay Read(BinaryReader reader) => new(reader.ReadByte(), PackedSeries.Read(reader), PackedSeries.Read(reader));

    public void Write(BinaryWriter writer)
    {
        writer.Write((byte)Lead);
        Forecasts.Write(writer);
        Widening.Write(writer);
    }
}

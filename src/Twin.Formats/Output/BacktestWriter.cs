using Twin.Domain;

namespace Twin.Formats;

/// <summary>Writes <c>node,issued,time,mw,q01..q99</c>: net flow, or export for a generator.</summary>
internal sealed class BacktestWriter
{
    private readonly CsvWriter csv;
    private readonly ForecastModel model;
    private readonly int? leadDay;

    /// <param name="leadDay">Keeps one day of each forecast: 0 is the first 24 hours. Null keeps all ten.</param>
    public BacktestWriter(TextWriter output, ForecastModel model, int? leadDay)
    {
        (csv, this.model, this.leadDay) = (new CsvWriter(output), model, leadDay);
        csv.Header(["node", "issued", "time", "mw", .. Quantiles.Names]);
    }

    public void Write(Node node, NodeForecast forecast)
    {
        ForecastCurves curves = forecast[model];
        Quantiles bands = node.IsGenerator ? curves.Bands.Negated() : curves.Bands;
        HalfHourRange range = leadDay is { } day ? HalfHourRange.Of(forecast.Issued.PlusDays(day), HalfHour.PerDay) : forecast.Range;
        string issued = forecast.Issued.ToString();
        for (HalfHour time = range.Start; time < range.End; time++)
        {
            csv.Text(node.Id).Text(issued).Time(time).Number(node.IsGenerator ? curves.Generation[time] : curves.NetAt(time));
            for (int level = 0; level < Quantiles.Levels.Count; level++)
            {
                csv.Number(bands[level][time]);
            }

            csv.EndRow();
        }
    }
}

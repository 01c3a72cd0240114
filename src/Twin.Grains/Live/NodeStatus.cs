using Twin.Domain;

namespace Twin.Grains;

/// <summary>A node at a glance, as the map shows it. NaN is missing.</summary>
/// <param name="Sequence">Of two statuses of a node, the one with the higher number is the later.</param>
/// <param name="Time">The latest half-hour with a net flow; null where there is none since yesterday.</param>
/// <param name="PeakNetMw">The forecast net flow of the largest size in the next 24 hours.</param>
[GenerateSerializer, Immutable, Alias("node-status")]
internal sealed record NodeStatus(
    string Id, long Sequence, long HistoryVersion, HalfHour? Time, double NetMw, double GenerationMw, int Flags, HalfHour? ForecastIssued, long ForecastVersion, double PeakNetMw)
{
    /// <summary>While one child's reading is still on its way, a whole half-hour this recent is shown in place of the partial one.</summary>
    private const int WaitForWhole = 2;

    public static NodeStatus Of(string id, long sequence, NodeHistory history, NodeForecasts forecasts, HalfHour now)
    {
        Observations recent = history.Recent;
        HalfHour? latest = null;
        for (HalfHour time = recent.Range.End - 1; time >= recent.Range.Start && !(time < latest - WaitForWhole); time--)
        {
            if (!double.IsNaN(recent[time].Net) && recent.IsObserved(time, now))
            {
                latest ??= time;
                if (!recent[time].Has(Quality.Partial))
                {
                    latest = time;
                    break;
                }
            }
        }

        Observation point = latest is { } at ? recent[at] : Observation.Missing;
        double[] nextDay = forecasts.Net.Within(HalfHourRange.Of(now, HalfHour.PerDay)).Values.ToArray();
        return new NodeStatus(
            id, sequence, history.Version, latest, point.Net, point.Generation, (int)point.Flags, forecasts.Issued, forecasts.Version, nextDay.DefaultIfEmpty(double.NaN).MaxBy(Math.Abs));
    }
}

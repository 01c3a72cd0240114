using System.Net.Http.Json;

namespace Twin.Examples;

/// <summary>Prints a node's forecast peak, its flexible assets and its alerts.</summary>
internal static class Consumer
{
    public static async Task RunAsync(HttpClient twin, string node)
    {
        string id = Uri.EscapeDataString(node);
        Point peak = (await twin.GetFromJsonAsync<Forecast>($"nodes/{id}/forecast"))!.Points.MaxBy(point => point.NetMw)!;
        Console.WriteLine($"peak {peak.NetMw:F2} MW at {peak.Time}, and {peak.Quantiles["q95"]:F2} MW at the 95% quantile");
        Console.WriteLine($"flexible homes and assets: {(await twin.GetFromJsonAsync<Assets>($"assets?node={id}"))!.Count as object ?? "withheld"}");
        Console.WriteLine($"alerts: {(await twin.GetFromJsonAsync<Alerts>($"alerts?node={id}"))!.Total}");
    }

    private sealed record Forecast(Point[] Points);

    private sealed record Point(string Time, double NetMw, Dictionary<string, double> Quantiles);

    private sealed record Assets(long? Count);

    private sealed record Alerts(int Total);
}

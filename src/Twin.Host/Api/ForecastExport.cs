using Microsoft.AspNetCore.Http.HttpResults;
using Twin.Formats;
using Twin.Models;

namespace Twin.Host;

/// <summary>Many nodes' latest forecasts as one CSV file, for load-flow tools. It is sent as it is read.</summary>
internal static class ForecastExport
{
    private static readonly string[] Columns = ["net_mw", "underlying_mw", "generation_mw", "local_mw", "net_mvar", .. Quantiles.Names];

    public static async Task<PushStreamHttpResult> SendAsync(string? node, string? model, string? quantity, NetworkStore networks, ForecastStore store, CancellationToken cancel)
    {
        Network network = (await networks.CurrentAsync()).Network;
        HashSet<Node> wanted = [.. node is null ? network.Nodes : network.Subtree(network.NodeAt(node).Id)];
        IAsyncEnumerable<Exported> forecasts = ReadAsync(network, wanted, model is null ? ForecastModel.Best : EnumNames.Parse<ForecastModel>("model", model), store);
        int column = Array.IndexOf(Columns, quantity);
        if (quantity is not null && column < 0)
        {
            throw new InputException($"quantity {InputException.Quote(quantity)} is not one of {string.Join(", ", Columns)}");
        }

        return TypedResults.Stream(
            body => quantity is null ? WriteRowsAsync(forecasts, body, cancel) : WriteColumnsAsync(forecasts, column, body, cancel), "text/csv; charset=utf-8", $"forecasts{(quantity is null ? "" : "-")}{quantity}.csv");
    }

    private static async IAsyncEnumerable<Exported> ReadAsync(Network network, HashSet<Node> wanted, ForecastModel model, ForecastStore store)
    {
        Dictionary<string, Series> nets = [];
        foreach (Node node in network.LevelsFromBottom.SelectMany(level => level).Where(wanted.Contains))
        {
            if (await store.LatestAsync(node.Id) is not { Block: { Length: > 0 } block })
            {
                continue;
            }

            NodeForecast forecast = SharedForecast.FromBytes(block).ToForecast();
            ForecastCurves curves = forecast[model];
            Series net = nets[node.Id] = Series.From(forecast.Range, curves.NetAt);

            // What is drawn at the node itself. Over a whole tree it adds up to the root's net flow, with nothing counted twice.
            Series local = network.IsInfeed(node) ? Series.Constant(forecast.Range, 0)
                : net.Minus(SeriesExtensions.Total(forecast.Range, network.FedBy(node.Id).Select(child => nets.GetValueOrDefault(child.Id)).OfType<Series>()));
            yield return new Exported(node, forecast.Range, [
                net, curves.Underlying, curves.Generation, local, model == ForecastModel.Best ? forecast.Mvar : Series.Empty, .. Quantiles.Levels.Select((_, level) => curves.Bands[level])]);
        }
    }

    private static async Task WriteRowsAsync(IAsyncEnumerable<Exported> forecasts, Stream body, CancellationToken cancel)
    {
        await SendAsync(body, csv => csv.Header(["node", "kind", "parent", "issued", "time", .. Columns]), cancel);
        await foreach ((Node node, HalfHourRange range, Series[] values) in forecasts)
        {
            await SendAsync(
                body,
                csv =>
                {
                    foreach (HalfHour time in range.Times)
                    {
                        WriteRow(csv.Text(node.Id).Text(node.Kind.Name()).Text(node.Parent ?? "").Time(range.Start), time, values);
                    }
                },
                cancel);
        }
    }

    private static async Task WriteColumnsAsync(IAsyncEnumerable<Exported> forecasts, int column, Stream body, CancellationToken cancel)
    {
        List<(string Id, Series Values)> nodes = await forecasts
            .Select(forecast => (forecast.Node.Id, Values: forecast.Values[column].Slice(forecast.Range))).OrderBy(node => node.Id, StringComparer.Ordinal).ToListAsync(cancel);
        await SendAsync(body, csv => csv.Header(["time", .. nodes.Select(node => node.Id)]), cancel);
        foreach (HalfHour time in nodes.Select(node => node.Values.Range).DefaultIfEmpty().MaxBy(range => range.Start).Times)
        {
            await SendAsync(body, csv => WriteRow(csv, time, nodes.Select(node => node.Values)), cancel);
        }
    }

    private static void WriteRow(CsvWriter csv, HalfHour time, IEnumerable<Series> values) => values.Aggregate(csv.Time(time), (row, series) => row.Number(series[time])).EndRow();

    private static async Task SendAsync(Stream body, Action<CsvWriter> write, CancellationToken cancel)
    {
        using var text = new StringWriter();
        write(new CsvWriter(text));
        await body.WriteAsync(System.Text.Encoding.UTF8.GetBytes(text.ToString()), cancel);
    }

    /// <param name="Values">For each of <see cref="Columns"/>.</param>
    private sealed record Exported(Node Node, HalfHourRange Range, Series[] Values);
}

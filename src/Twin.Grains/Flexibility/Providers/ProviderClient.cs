using System.Globalization;
using System.Text.Json;
using Twin.Domain;
using Twin.Models;

namespace Twin.Grains;

/// <summary>Reads the VirtualES schema from a provider that runs its own models. A portfolio's id is the node that is asked for.</summary>
internal sealed class ProviderClient(OutboundHttp http)
{
    private const int MostClasses = 32;

    private static readonly JsonSerializerOptions Strict = new(JsonSerializerDefaults.Web) { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    /// <exception cref="InputException">The provider gave no sound answer.</exception>
    public async Task<ClassOutlook[]> OutlookAsync(Provider provider, string portfolio, HalfHourRange range)
    {
        string query = $"?node={Uri.EscapeDataString(portfolio)}";
        Classes<Assets> assets = await AskAsync<Classes<Assets>>(provider, $"assets{query}", null);
        Classes<Demand> demand = await AskAsync<Classes<Demand>>(provider, $"demand{query}", null);
        return assets.AssetClasses.Length > MostClasses || assets.AssetClasses.Any(part => part is null || part.Units < 0) ? throw Unsound("assets") : ClassOutlook.ByClass(
            assets.AssetClasses.Where(part => part.Count > 0).Select(part =>
            {
                FlexUnit like = new FlexUnit(portfolio, portfolio, part.AssetClass, part.Count).Checked();
                Series kwh = ToKwh(demand.AssetClasses.FirstOrDefault(other => other?.AssetClass == part.AssetClass)?.Points ?? [], range, point => point.BaselineMw);
                return new ClassOutlook(like.AssetClass, part.Units, like.Count, kwh.CountKnown() > 0 ? like.Count : 0, kwh);
            }));
    }

    /// <summary>The provider's own quantiles of the change in kWh, at <see cref="AreaResponse.WorkingLevels"/>.</summary>
    /// <exception cref="InputException">The provider gave no sound answer.</exception>
    public async Task<Series[]> ResponseAsync(Provider provider, string portfolio, EventTerms terms, HalfHourRange range)
    {
        Flexibility reply = await AskAsync<Flexibility>(provider, "flexibility", new
        {
            node = portfolio,
            start = terms.Window.Start.ToString(),
            end = terms.Window.End.ToString(),
            direction = EnumNames.Of(terms.Direction),
            terms.PriceGbpKwh,
            terms.NoticeHours,
            levels = AreaResponse.WorkingLevels,
        });
        if (reply.Levels.Length is < 2 or > 999 || reply.Levels.Any(level => level is <= 0 or >= 1) || reply.Levels.Zip(reply.Levels.Skip(1)).Any(pair => pair.First >= pair.Second))
        {
            throw Unsound("flexibility");
        }

        // A provider may answer at levels of its own choosing.
        Series[] theirs = [.. reply.Levels.Select(level => ToKwh(reply.Points, range, point => point.ResponseMw.GetValueOrDefault(Quantiles.NameOf(level))))];
        return terms.Window.Times.Any(time => theirs.Any(quantile => double.IsNaN(quantile[time]))) || range.Times.Any(time => theirs.Zip(theirs.Skip(1)).Any(pair => pair.First[time] > pair.Second[time]))
            ? throw new InputException("its quantiles cross, or leave out part of the event")
            : GaussianCopula.Sum([theirs], reply.Levels, AreaResponse.WorkingLevels, correlation: 0);
    }

    private static InputException Unsound(string route) => new($"its reply to {route.Split('?')[0]} does not follow the schema");

    private static Series ToKwh<T>(T[] points, HalfHourRange range, Func<T, double?> mwOf)
        where T : IPoint
    {
        double[] kwh = Series.Missing(range.Length);
        foreach (T point in points.Where(point => point is not null && range.Contains(HalfHour.Containing(point.Time))))
        {
            kwh[HalfHour.StartingAt(point.Time) - range.Start] = mwOf(point) is not { } mw ? double.NaN
                : Math.Abs(mw) <= Reading.LargestMw ? mw * Energy.KwhPerMw
                : throw new InputException($"it sent {mw.ToString("G3", CultureInfo.InvariantCulture)} MW, which cannot be");
        }

        return new Series(range.Start, kwh);
    }

    private async Task<T> AskAsync<T>(Provider provider, string route, object? body)
    {
        byte[] reply = await http.SendAsync(
            body is null ? HttpMethod.Get : HttpMethod.Post, $"{provider.SchemaUrl!.TrimEnd('/')}/{route}", body is null ? null : JsonSerializer.SerializeToUtf8Bytes(body, Strict), ("X-Api-Key", provider.SchemaKey));
        try
        {
            return JsonSerializer.Deserialize<T>(reply, Strict) ?? throw Unsound(route);
        }
        catch (JsonException)
        {
            throw Unsound(route);
        }
    }

    private interface IPoint
    {
        DateTimeOffset Time { get; }
    }

    private sealed record Classes<T>(T[] AssetClasses);

    private sealed record Assets(string AssetClass, int Units, int Count);

    private sealed record Demand(string AssetClass, DemandPoint[] Points);

    private sealed record DemandPoint(DateTimeOffset Time, double? BaselineMw) : IPoint;

    private sealed record Flexibility(double[] Levels, ResponsePoint[] Points);

    private sealed record ResponsePoint(DateTimeOffset Time, Dictionary<string, double?> ResponseMw) : IPoint;
}

using Twin.Domain;
using Twin.Tests;

namespace Twin.Host.Tests;

/// <summary>
/// A simulated GSP with two primaries. Provider "homes" has 12 homes at p1, 4 at p2 and 7 at the GSP; "cars" has 12 chargers
/// at p1. Asked to turn down, each uses a fifth less for every pound a kWh.
/// </summary>
internal static class FlexCase
{
    public const string Network = """
        id,kind,parent,name,provider
        gsp,gsp,,GSP,
        p1,primary,gsp,Primary one,
        p2,primary,gsp,Primary two,
        homes-p1,portfolio,p1,<b>Homes</b>,homes
        homes-p2,portfolio,p2,Few homes,homes
        homes-gsp,portfolio,gsp,Other homes,homes
        cars-p1,portfolio,p1,Cars,cars
        """;

    public static readonly HalfHour Now = HalfHour.Parse("2024-02-19T10:00Z");
    public static readonly HalfHourRange Past = new(Now.UtcMidnight.PlusDays(-56), Now);

    public static readonly FlexUnit[] Units = [..
        from portfolio in new[] { ("homes-p1", 12), ("homes-p2", 4), ("homes-gsp", 7), ("cars-p1", 12) }
        from i in Enumerable.Range(0, portfolio.Item2)
        select new FlexUnit($"{portfolio.Item1}-{i:00}", portfolio.Item1, portfolio.Item1 == "cars-p1" ? "ev" : "household", 1) { Segment = i < 11 ? "many" : "one" }];

    public static readonly EventTerms[] Trials = [.. Enumerable.Range(0, 10).Select(i =>
        new EventTerms(HalfHourRange.Of(Now.UtcMidnight.PlusDays(-2 - (3 * i)) + 32 + (i % 3), 2 + (2 * (i % 3))), Direction.Down, 0.5 + (0.25 * (i % 4)), i % 2 == 0 ? 2 : 24))];

    public static double Kwh(FlexUnit unit, HalfHour time, IEnumerable<EventTerms> events) => Math.Round(
        (1 + (0.4 * double.SinPi((time.OfUtcDay - 24) / 24.0))) * (1 + (0.03 * Math.Sin((time.Index * 1.7) + (3 * Array.IndexOf(Units, unit)))))
            * (1 - (0.2 * events.Where(terms => terms.Window.Contains(time)).Sum(terms => terms.PriceGbpKwh))),
        3);

    public static object[] Meters(string provider, HalfHourRange range, params EventTerms[] events) =>
        [.. from unit in Of(provider) from time in range.Times select new { unit = unit.Id, time = time.ToString(), kwh = Kwh(unit, time, events) }];

    public static IEnumerable<FlexUnit> Of(string provider) => Units.Where(unit => unit.Portfolio.StartsWith(provider, StringComparison.Ordinal));

    /// <param name="whole">False leaves out all but the network.</param>
    public static string Write(TempFolder folder, string name, bool whole)
    {
        folder.Write($"{name}/network.csv", Network);
        if (whole)
        {
            folder.Write($"{name}/units.csv", string.Join('\n', Units.Select(unit => $"{unit.Id},{unit.Portfolio},{unit.AssetClass},1,{unit.Segment}").Prepend("unit,portfolio,asset_class,count,segment")));
            folder.Write($"{name}/meters.csv", string.Join('\n', (from unit in Units from time in Past.Times select $"{unit.Id},{time},{Kwh(unit, time, Trials)}").Prepend("unit,time,kwh")));
            folder.Write($"{name}/events.csv", string.Join('\n', (
                from portfolio in Units.Select(unit => unit.Portfolio).Distinct()
                from terms in Trials
                select $"{portfolio},{terms.Window.Start},{terms.Window.End},down,{terms.PriceGbpKwh},{terms.NoticeHours}").Prepend("portfolio,start,end,direction,price_gbp_kwh,notice_hours")));
        }

        return folder[name];
    }

    /// <summary>A turn-down from 17:00 to 18:00 today, with any fields changed.</summary>
    public static Dictionary<string, object?> Ask(string node, params (string Name, object? Value)[] changes) =>
        changes.Concat([("node", node), ("start", "2024-02-19T17:00Z"), ("durationHours", 1), ("direction", "down"), ("priceGbpKwh", 1)]).DistinctBy(field => field.Item1).ToDictionary();
}

/// <summary>The whole flexibility case, served with its clock held.</summary>
public sealed class HeldFlexTwin : IAsyncLifetime
{
    private readonly TempFolder folder = new();

    public TwinProcess Twin { get; private set; } = null!;

    public string HomesKey { get; private set; } = null!;

    public HttpClient Homes { get; private set; } = null!;

    public HttpClient Cars { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Twin = await TwinProcess.ServeAsync(folder["data"], "--case", FlexCase.Write(folder, "case", whole: true), "--at", FlexCase.Now.ToString(), "--speed", "0");
        Homes = Twin.ClientWith(HomesKey = await TwinProcess.AddKeyAsync(folder["data"], "provider", "--provider", "homes"));
        Cars = Twin.ClientWith(await TwinProcess.AddKeyAsync(folder["data"], "provider", "--provider", "cars"));
    }

    public ValueTask DisposeAsync()
    {
        Twin.Dispose();
        folder.Dispose();
        return ValueTask.CompletedTask;
    }
}

using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Twin.Domain;

namespace Twin.Host.Tests;

/// <summary>NeRDA, a settlement service and Open-Meteo on loopback, each behaving as its facts say and serving one case.</summary>
internal sealed class MockServices : IAsyncDisposable
{
    public const string User = "operator@example.com", NerdaKey = "nerda-key-5ecret", SettlementKey = "settlement-key-5ecret", MeteoKey = "meteo-key-5ecret";

    private readonly WebApplication app;

    private MockServices()
    {
        app = LoopbackServer.Create();
        app.Use(async (context, next) =>
        {
            Calls.Enqueue((DateTime.UtcNow, context.Request.Path + context.Request.QueryString));
            await (Fault(context) ?? next(context));
        });
    }

    public string Url => app.Urls.Single();

    public ConcurrentQueue<(DateTime At, string Address)> Calls { get; } = [];

    /// <summary>Answers a request in the service's place, or gives null to let it through.</summary>
    public Func<HttpContext, Task?> Fault { get; set; } = _ => null;

    public HalfHour Now { get; set; }

    public static async Task<MockServices> StartAsync(Action<MockServices, WebApplication> map)
    {
        var services = new MockServices();
        map(services, services.app);
        await services.app.StartAsync();
        return services;
    }

    public static Task AnswerAsync(HttpContext context, int status, string body = "", string? retryAfter = null)
    {
        (context.Response.StatusCode, context.Response.Headers.RetryAfter) = (status, retryAfter);
        return context.Response.WriteAsync(body);
    }

    public static DateTimeOffset Time(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);

    /// <summary>One transformer, listed twice, whose power comes every ten minutes as three phases in kW.</summary>
    public void MapNerda(Node substation, Series mw)
    {
        object[] measurements =
        [
            new { nerda_measurement_id = "m-1", measurementType = "ThreePhaseActivePower", unitSymbol = "W", unitMultiplier = "k" },
            new { nerda_measurement_id = "m-1", measurementType = "ThreePhaseReactivePower", unitSymbol = "VAr", unitMultiplier = "k" },
            new { nerda_measurement_id = (string?)null, measurementType = "LineCurrent", unitSymbol = "A", unitMultiplier = "none" },
        ];
        var nerda = app.MapGroup("nerda").AddEndpointFilter(async (context, next) => context.HttpContext.Request switch
        {
            { Headers.Authorization.Count: > 0 } => Results.StatusCode(403),
            { ContentLength: null or 0 } => Results.StatusCode(400),
            var request => await request.ReadFromJsonAsync<JsonElement>() is var body && (body.Text("username"), body.Text("apiKey")) == (User, NerdaKey) ? await next(context) : Results.StatusCode(401),
        });
        nerda.MapGet("ApiNerdaStatic", () => Results.Json(new[] { new { sds_site_id = $"{substation.Name.ToUpperInvariant()} 33/11kV", latitude = $"{substation.Location?.Lat}", longitude = substation.Location?.Lon, transformers = Enumerable.Repeat(new { tx_name = "T1", measurements }, 2) } }));
        nerda.MapGet("ApiNerdaBetween", (string measurement, string after, string before) => Results.Json(measurement != "m-1" ? new { } : new
        {
            measurementType = "ThreePhaseActivePower",
            AnalogValues = new[] { ("p1", 500), ("p2", 300), ("p3", 200), ("p1_max", 9000) }.Select(phase => new
            {
                aliasName = $"site.T1.{phase.Item1}",
                value_history =
                    from time in new HalfHourRange(HalfHour.Containing(Time(after)), HalfHour.Containing(Time(before))).Times
                    from minutes in new[] { 0, 10, 20 }
                    where !double.IsNaN(mw[time]) && time.Start.AddMinutes(minutes) >= Time(after)
                    select new { __ts = time.Start.AddMinutes(minutes).UtcDateTime, value = phase.Item2 * mw[time] },
            }),
        }, JsonSerializerOptions.Default));
    }

    /// <summary>Two days behind. The last two days that it has are estimates, at half their true value.</summary>
    public void MapSettlement(Series mw) => app.MapGet("settlement/farm-7", (HttpRequest request, DateOnly from, DateOnly to) => request.Headers["api-key"] != SettlementKey ? Results.StatusCode(401) : Results.Json(
        Enumerable.Range(0, to.DayNumber - from.DayNumber - 1).Select(from.AddDays).SelectMany(date => LocalCalendar.England.Day(date).Times.Index().Where(one => !double.IsNaN(mw[one.Item]))
            .Select(one => date > to.AddDays(-4) ? new { date, period = one.Index + 1, kwh = 250 * mw[one.Item], flag = "E" } : new { date, period = one.Index + 1, kwh = 500 * mw[one.Item], flag = "A" }))));

    /// <summary>Forecasts are a degree too warm. Radiation is that of the hour before, and the ensemble has only its two parts.</summary>
    public void MapOpenMeteo(WeatherFrame hourly) => app.MapGet("meteo/{part}", (string part, HttpRequest request) =>
    {
        int Days(string name) => int.Parse(request.Query[name].FirstOrDefault() ?? "0", CultureInfo.InvariantCulture);
        HalfHourRange range = part == "archive"
            ? new(HalfHour.Parse(request.Query["start_date"]!.ToString()), HalfHour.Parse(request.Query["end_date"]!.ToString()).PlusDays(1))
            : new(Now.UtcMidnight.PlusDays(-Days("past_days")), Now.UtcMidnight.PlusDays(Days("forecast_days")));
        HalfHour[] hours = [.. range.Times.Where(time => time.Index % 2 == 0)];
        Dictionary<string, object> values = new() { ["time"] = hours.Select(time => $"{time.Start:yyyy-MM-dd'T'HH:mm}") }, units = [];
        foreach (int member in Enumerable.Range(0, part == "ensemble" ? 40 : 1))
        {
            foreach (string name in (string[])["temperature_2m", .. part == "ensemble" ? ["direct_radiation", "diffuse_radiation"] : (string[])["shortwave_radiation"]])
            {
                (string key, bool isHeat) = (member == 0 ? name : $"{name}_member{member:00}", name == "temperature_2m");
                units[key] = isHeat ? "°C" : "W/m²";
                values[key] = hours.Select(time => isHeat ? hourly[WeatherVariable.Temperature][time] + (part == "archive" ? 0 : 1 + (member / 20.0)) : hourly[WeatherVariable.Irradiance][time - 2] / (part == "ensemble" ? 2 : 1));
            }
        }

        return request.Query["apikey"] != MeteoKey || request.Query["timezone"] != "GMT" ? Results.StatusCode(400) : Results.Json(new { latitude = 50.36, longitude = -4.08, utc_offset_seconds = 0, hourly_units = units, hourly = values });
    });

    public async ValueTask DisposeAsync() => await app.DisposeAsync();
}

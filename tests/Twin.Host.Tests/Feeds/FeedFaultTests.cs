using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Twin.Domain;
using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class FeedFaultTests : IDisposable
{
    private const string Meter = "2000012345678";
    private static readonly HalfHour Now = HalfHour.Parse("2023-04-12T10:00Z");

    private readonly TempFolder folder = new();

    public FeedFaultTests() => folder.Write("network.csv", "id,kind,parent,name,lat,lon,capacity_mw,fuel,metered\ngb,system,,GB,,,,,\ntown,primary,gb,Town,51.97,7.63,,,\nfarm,generator,town,Farm,51.9,7.7,5,solar,true");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_bad_reply_loses_nothing_moves_no_cursor_and_stops_no_other_feed()
    {
        byte[] kmz = File.ReadAllBytes(TestEnvironment.Shared("files/weather/MOSMIX_L_LATEST.kmz"));
        await using MockServices services = await MockServices.StartAsync((mock, app) =>
        {
            mock.MapNerda(new Node("town", NodeKind.Primary, null, "Town"), Series.From(new HalfHourRange(Now.PlusDays(-9), Now), time => time.Index % 7));
            app.MapGet("dwd/P0036.kmz", () => Results.Bytes(kmz));
        });
        void Spoil(Func<HttpContext, Task> answer) => services.Fault = context => context.Request.Path.Value!.EndsWith("Between", StringComparison.Ordinal) ? answer(context) : null;
        Spoil(context => MockServices.AnswerAsync(context, 200));
        using TwinProcess twin = await ServeAsync(new
        {
            Nerda = new { Url = $"{services.Url}/nerda", Username = MockServices.User, ApiKey = MockServices.NerdaKey, BackfillDays = 20, WindowDays = 8, RetrySeconds = 600, TimeoutSeconds = 5, LargestReplyMb = 1, CallsPerMinute = 6000 },
            Mosmix = new { Enabled = true, Url = $"{services.Url}/dwd/{{id}}.kmz" },
            WeatherSites = new[] { new { Name = "muenster", Lat = 52, Lon = 7.6, Station = "P0036" } },
        });
        await Eventually.Holds(async () => Assert.StartsWith("signal,node,unit,circuit,reason\nnerda:m-1,town,kW,t1,", (await twin.SendAsync("GET", "feeds/nerda/proposals?format=csv")).Body));
        Assert.Equal(2, (await twin.CallAsync("POST", "feeds/nerda/proposals/acceptance?node=town")).Number("mapped"));

        foreach ((string cause, Func<HttpContext, Task> answer) in new (string, Func<HttpContext, Task>)[]
        {
            ("the reply is empty", context => MockServices.AnswerAsync(context, 200)),
            ("cut off, nested too deeply or not valid", context => MockServices.AnswerAsync(context, 200, """{"AnalogValues": [{"aliasName": "a.p", "value_history": [{"__ts": "2023-04-01T00:00Z", "value": 1}""")),
            ("value 2: time 'soon'", context => MockServices.AnswerAsync(context, 200, """{"AnalogValues": [{"aliasName": "a.p", "value_history": [{"__ts": "2023-03-25T00:00Z", "value": 1}, {"__ts": "soon"}]}]}""")),
            ("may not know the measurement", context => MockServices.AnswerAsync(context, 200, "{}")),
            ("the reply was cut off", context => (context.Response.ContentLength = 500) > 0 ? context.Response.WriteAsync("{") : Task.CompletedTask),
            ("over the limit of 1 MB", context => MockServices.AnswerAsync(context, 200, new string(' ', 2 << 20))),
        })
        {
            Spoil(answer);
            await twin.CallAsync("POST", "feeds/nerda/polls");
            await Eventually.Holds(async () => Assert.Contains(cause, string.Concat((await FeedAsync(twin, "nerda")).List("troubled").Select(item => item.Text("fault")))));
            Assert.Equal(JsonValueKind.Null, (await FeedAsync(twin, "nerda")).List("troubled")[0].GetProperty("newest").ValueKind);
        }

        Assert.Equal(("ok", "muenster"), ((await FeedAsync(twin, "mosmix")).Text("state"), (await twin.GetAsync("nodes/farm")).Text("weather")));
        services.Fault = _ => null;
        await Eventually.Holds(async () =>
        {
            await twin.CallAsync("POST", "feeds/nerda/polls");
            Assert.Equal(9 * 48, (await twin.PointsAsync("nodes/town/readings?from=2023-03-01")).Length);
        });
        Assert.Empty((await twin.GetAsync("feeds/nerda/proposals")).List("items"));
    }

    [Fact]
    public async Task Settlement_files_are_taken_in_order_from_a_folder_or_an_upload_and_no_meter_number_gets_out()
    {
        folder.Write("signals.csv", $"signal,node,unit\n{Meter},farm,kWh");
        folder.Write("in/later.txt", FeedFileTests.D0036("20230412060000", Meter, "20230410", "A", 400));
        folder.Write($"in/cut_{Meter}.txt", FeedFileTests.D0036("20230412070000", Meter, "20230410", "A", 999)[..400]);
        TwinProcess twin = await ServeAsync(new { Settlement = new { Folder = "in" } });

        // The readings as sent, since the cleaner soon repairs a solar farm that is flat all day.
        Task ReadsAllDayAsync(string date, double mw) => Eventually.Holds(async () => Assert.Equal(
            Enumerable.Repeat(mw, 48), (await twin.PointsAsync($"nodes/farm/readings?from={date}T00:00Z&to={date}T23:30:01Z")).Select(point => Math.Round(point.Number("mw"), 6))));
        using (twin)
        {
            await ReadsAllDayAsync("2023-04-10", 0.8);
            folder.Write("in/earlier.txt", FeedFileTests.D0036("20230411060000", Meter, "20230410", "A", 100, "20230409"));
            await twin.CallAsync("POST", "feeds/settlement-folder/polls");
            await ReadsAllDayAsync("2023-04-09", 0.2);
            await ReadsAllDayAsync("2023-04-10", 0.8);
            Assert.Contains("1 of its 1 meters are mapped", (await twin.SendAsync("POST", "imports", FeedFileTests.D0036("20230412080000", Meter, "20230408", "E", 50))).Body);
            await ReadsAllDayAsync("2023-04-08", 0.1);

            using HttpClient reader = twin.ClientWith(await TwinProcess.AddKeyAsync(folder.Path, "reader"));
            await Eventually.Holds(async () => Assert.Contains("cut_[meter number].txt", (await FeedAsync(twin, "settlement-folder")).Text("lastError")));
            Assert.Contains(Meter, (await twin.SendAsync("GET", "signals")).Body);
            foreach (string route in (string[])["signals", "feeds", "/health", "nodes/farm/data-quality", $"nodes/{Meter}"])
            {
                Assert.DoesNotContain(Meter, (await twin.SendAsync("GET", route, client: reader)).Body);
            }
        }

        Assert.Contains("[meter number]", await twin.Log);
        Assert.DoesNotContain(Meter, await twin.Log);
    }

    [Fact]
    public async Task Elexon_is_asked_as_its_description_says_and_with_NESO_it_feeds_the_reserve()
    {
        JsonElement described = JsonElement.Parse(Formats.JsonFile.Utf8(TestEnvironment.Shared("files/elexon/prod-insol-insights-api.json.gz"))).GetProperty("paths");
        string neso = TestEnvironment.Shared("files/system/demanddata_2019.csv.gz"), units = TestEnvironment.Shared("files/elexon/bm_units.json.gz");
        await using MockServices services = await MockServices.StartAsync((_, app) =>
        {
            app.MapGet("neso/2019.csv", () => Results.Redirect("/neso/stored"));
            app.MapGet("neso/stored", () => Results.File(neso));
            app.MapGet("elexon/{*path}", (string path, HttpContext context) =>
            {
                JsonElement operation = described.GetProperty($"/{path}").GetProperty("get");
                JsonElement[] parameters = operation.TryGetProperty("parameters", out JsonElement listed) ? [.. listed.EnumerateArray()] : [];
                if (context.Request.Query.Keys.Except(parameters.Select(one => one.Text("name"))).Any() || parameters.Any(one => one.TryGetProperty("required", out JsonElement _) && !context.Request.Query.ContainsKey(one.Text("name")!)))
                {
                    return Results.BadRequest();
                }

                context.Response.Headers.ContentEncoding = path.StartsWith("reference", StringComparison.Ordinal) ? "gzip" : null;
                return path.Split('/')[1] is var dataset && dataset == "bmunits" ? Results.File(units) : Rows(dataset, [.. context.Request.Query.Select(one => HalfHour.Containing(MockServices.Time(one.Value!))).Order()]);
            });
        });
        using TwinProcess twin = await ServeAsync(new
        {
            Elexon = new { Enabled = true, UnitData = true, Url = $"{services.Url}/elexon", BackfillDays = 4, CallsPerMinute = 60_000 },
            Neso = new { Urls = new[] { $"{services.Url}/neso/2019.csv" }, Node = "gb" },
        });

        await twin.ShowsAsync("gb", "2019-01-01T00:00Z", "netMw", 23_808);
        await Eventually.Holds(async () => Assert.Equal(["ok", "ok"], new[] { (await FeedAsync(twin, "elexon")).Text("state"), (await FeedAsync(twin, "neso")).Text("state") }));
        await Eventually.Holds(() => Assert.Equal(13, services.Calls.Where(call => call.Address.Contains("2023-04-12T10:00:00Z") || call.Address.Contains("to=2023-04-07T10")).DistinctBy(call => call.Address.Split('?')[0]).Count()));
        Assert.Equal(0, (await FeedAsync(twin, "elexon")).Number("errors"));
        await Eventually.Holds(async () => Assert.Equal(300 + 50, (await twin.GetAsync("nodes/gb/reserve?lead=12&risk=0.99")).TryGetProperty("points", out JsonElement points) ? points[0].Number("positiveMw") : 0, 1e-6));
    }

    [Fact]
    public async Task The_doctor_says_what_to_fix()
    {
        folder.Write("signals.csv", "signal,node,unit\nnerda:1,town,MW");
        folder.Write("settings.json", """{ "Feeds": { "OpenMeteo": { "Enabeld": true }, "Settlement": { "Folder": "nowhere" } } }""");
        Finished run = await TwinProcess.RunAsync("doctor", "--data", folder.Path);
        folder.Write("settings.json", """{ "Feeds": { "Nerda": { "ApiKey": "5ecret" } } }""");
        Finished refused = await TwinProcess.RunAsync("serve", "--data", folder.Path);

        Assert.All(["Feeds:OpenMeteo:Enabeld is not a setting", "twin key add", "town: mapped to NeRDA, which is off", "settlement folder does not exist", "farm: no readings and no signal"], said => Assert.Contains(said, run.Output));
        Assert.Equal((1, "twin: 4 things need fixing"), (run.ExitCode, run.Errors.Trim()));
        Assert.Equal("twin: the settings are not valid: Feeds:Nerda: ApiKey needs the Username that it belongs to.", refused.Errors.Trim());
    }

    /// <summary>Demand comes 300 MW over its forecast and wind 50 MW under. Only INDO has no streaming form.</summary>
    private static IResult Rows(string dataset, HalfHour[] window)
    {
        object[] rows = [.. new HalfHourRange(window[0], window[1]).Times.SelectMany(time => dataset switch
        {
            "NDF" => Enumerable.Range(1, 96).Select(later => new { publishTime = time.Start, startTime = (time + later).Start, demand = 30_000, boundary = "N" }),
            "WINDFOR" => Enumerable.Range(1, 48).Select(later => new { publishTime = time.Start, startTime = (time + (2 * later)).Start, generation = 5000 }),
            "INDO" => [new { startTime = time.Start, demand = 30_300 }],
            "FUELHH" => [new { startTime = time.Start, fuelType = "WIND", generation = 4950 }, new { startTime = time.Start, fuelType = "INTFR", generation = 900 }],
            "PN" or "MELS" or "MILS" => [new { bmUnit = "T_DRAXX-1", timeFrom = time.Start, timeTo = (time + 1).Start, levelFrom = 0, levelTo = 0 }],
            "B1610" => [new { bmUnit = "T_DRAXX-1", settlementDate = $"{LocalCalendar.England.ToLocal(time).Date:O}", settlementPeriod = LocalCalendar.England.ToLocal(time).OfDay + 1, quantity = 0 }],
            _ => Enumerable.Empty<object>(),
        })];
        return dataset == "INDO" ? Results.Json(new { data = rows }) : Results.Json(rows);
    }

    private static async Task<JsonElement> FeedAsync(TwinProcess twin, string name) => (await twin.GetAsync("feeds")).List("items").Single(feed => feed.Text("name") == name);

    private Task<TwinProcess> ServeAsync(object feeds)
    {
        folder.Write("settings.json", JsonSerializer.Serialize(new { Feeds = feeds }));
        return TwinProcess.ServeAsync(folder.Path, "--at", $"{Now}", "--speed", "0");
    }
}

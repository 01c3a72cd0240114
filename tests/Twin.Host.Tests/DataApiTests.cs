using System.Net;
using System.Text.Json;
using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class DataApiTests(HeldTwin held) : IClassFixture<HeldTwin>
{
    private TwinProcess Twin => held.Twin;

    [Fact]
    public async Task An_upload_is_all_or_nothing_unless_told_to_skip()
    {
        const string File = "time,kW\n2024-06-10T05:00Z,1500\n2024-06-10T05:30Z,oops\n2024-06-10T06:00Z,1600";

        Assert.Equal((HttpStatusCode.BadRequest, "upload, line 3: kW is 'oops', which is neither a number nor a known historian state"), await Twin.SendAsync("POST", "imports?node=f2", File));
        Assert.Empty(await Twin.PointsAsync("nodes/f2/readings?from=2024-06-10"));

        JsonElement reply = JsonElement.Parse((await Twin.SendAsync("POST", "imports?node=f2&skip-bad-rows&stale-minutes=30", File)).Body);
        Assert.Contains("line 3", reply.GetProperty("skippedRows")[0].GetString());
        Assert.Equal([1.5, 1.6], (await Twin.PointsAsync("nodes/f2/readings?from=2024-06-10")).Select(point => point.Number("mw")));
    }

    [Fact]
    public async Task Settlement_from_two_meters_reaches_a_running_twin_through_a_mapping()
    {
        using var folder = new TempFolder();
        string map = folder.Write("map.csv", "signal,node,unit\n1900001,farm,kWh\n1900002,farm,kWh");
        string settled = folder.Write("kwh.csv", "mpan,date,period,direction,kwh,flag\n1900001,2024-06-09,27,AE,400,E\n1900001,2024-06-09,27,AI,7,A\n1900002,2024-06-09,27,AE,600,A");
        await TwinProcess.SucceedAsync("import", settled, map, "--url", Twin.Url, "--key", Twin.Key!);
        await Twin.ShowsAsync("farm", "2024-06-09T12:00Z", "generationMw", 2);

        await Twin.SendAsync("POST", "samples", """[{"signal": "1900001", "time": "2024-06-09T12:00Z", "value": 500}]""");
        await Twin.ShowsAsync("farm", "2024-06-09T12:00Z", "generationMw", 2.2);
        Assert.Contains("samples[0]: signal 'x' is not mapped", (await Twin.SendAsync("POST", "samples", """[{"signal": "x", "time": "2024-06-09T12:00Z", "value": 1}]""")).Body);
    }

    [Fact]
    public async Task Any_series_comes_as_csv_that_cannot_run_a_formula()
    {
        await Twin.SendAsync("PATCH", "nodes/primary", """{"name": "=cmd()"}""");

        Assert.Contains("\nprimary,'=cmd(),", (await Twin.SendAsync("GET", "data-quality?format=csv")).Body);
        Assert.StartsWith("time,net_mw,underlying_mw,generation_mw,q01,", (await Twin.SendAsync("GET", "nodes/gsp/forecast?format=csv")).Body);
        Assert.Equal(49, (await Twin.SendAsync("GET", "nodes/gsp/observations?from=2024-06-01&to=2024-06-02&format=csv")).Body.TrimEnd().Split('\n').Length);
    }

    [Fact]
    public async Task True_demand_adds_generation_back_and_is_summarised_by_season()
    {
        JsonElement reply = await Twin.GetAsync("nodes/primary/true-demand");
        JsonElement noon = reply.GetProperty("points").EnumerateArray().Single(point => point.Text("time") == "2024-05-01T12:00:00Z");

        Assert.Equal(["Spring 2024", "Summer 2024"], reply.GetProperty("seasons").EnumerateArray().Select(season => season.Text("name")));
        Assert.Equal(noon.Number("measuredMw") + noon.Number("latentMw"), noon.Number("trueMw"), 1e-6);
        Assert.True(noon.Number("listedGenerationMw") > 0.5);
    }
}

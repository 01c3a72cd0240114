using Twin.Domain;
using Twin.Models;
using Twin.Storage;
using Twin.Tests;

namespace Twin.Grains.Tests;

public sealed class ScenarioTests : TwoSilos
{
    private const string Id = "0123456789abcdef";

    private static readonly HalfHourRange Tomorrow = HalfHourRange.Of(Start + 48, 48);

    private IScenarioGrain Grain => Service<IGrainFactory>().Scenario(Id);

    [Fact]
    public async Task An_effect_rises_by_stream_and_a_lost_one_is_made_good()
    {
        await ForecastAsync();
        await CreateAsync(Step("f1", 1));
        await Eventually.Holds(async () => Assert.Equal(1, await HeardAtTopAsync()));

        Faults.Holding = true;
        await Grain.AddAsync([Step("f2", 2)]);
        Assert.Equal((1, 3), (await HeardAtTopAsync(), (await Grain.ChangeAtAsync("gsp")).NetAt(Tomorrow.Start)));
        Func<Task>[] late = Faults.Release();
        await Eventually.Holds(async () =>
        {
            await Grain.TendAsync();
            Assert.Equal(3, await HeardAtTopAsync());
        });

        await Grain.RemoveAsync(null);
        await Task.WhenAll(late.Select(send => send()));
        await Eventually.Holds(async () => Assert.Equal(1, await HeardAtTopAsync()));
    }

    [Fact]
    public async Task No_sequence_of_events_touches_live_state()
    {
        await ForecastAsync();
        async Task<string> LiveAsync()
        {
            List<string> all =
            [
                .. (await Database.QueryAsync<(string Key, byte[] Block)>("SELECT node, block FROM latest_forecasts UNION ALL SELECT node || day, block FROM observations ORDER BY 1")).Select(row => row.Key + Convert.ToHexString(row.Block)),
                .. await Database.QueryAsync<string>("SELECT id FROM events UNION ALL SELECT name || value FROM counters ORDER BY 1"),
            ];
            return string.Concat(all) + Convert.ToHexString((await (await GrainAsync("f1")).GetModelAsync())!) + Convert.ToHexString(await ForecastBlockAsync("gsp"));
        }

        (string before, var random, int accepted) = (await LiveAsync(), new Random(1), 0);
        await CreateAsync();
        for (int step = 0; step < 80; step++)
        {
            string node = ((string[])[.. Feeders, "primary", "gsp", "farm"])[random.Next(9)];
            var span = HalfHourRange.Of(Start + random.Next(-48, 480), random.Next(1, 200));
            ScenarioEvent[] kinds =
            [
                Step(node, random.NextDouble()), new(EventType.GeneratorOutage, node, span), new(EventType.LoadScale, node, span) { Factor = 2 }, new(EventType.EvUptake, node, span) { Count = 100 },
                new(EventType.LoadTransfer, node, span) { Targets = [new(Feeders[random.Next(6)], random.NextDouble())] }, new(EventType.Battery, node, span) { Mw = 1, Mwh = 2 },
                new(EventType.WeatherChange, node, span) { IrradianceFactor = 0.5 }, new(EventType.NewRating, node, span) { Mw = 1 }, new(EventType.NewConnection, node, span) { Mw = 1, Fuel = "wind" },
            ];
            Exception? refusal = await Record.ExceptionAsync(() => random.Next(6) == 0 ? Grain.RemoveAsync(null) : Grain.AddAsync([kinds[random.Next(kinds.Length)]]));
            Assert.True(refusal is null or InputException, refusal?.ToString());
            accepted += refusal is null ? 1 : 0;
        }

        Assert.InRange(accepted, 40, 79);
        Assert.NotEqual(0, Sample.MeanAbsolute((await Grain.ChangeAtAsync("gsp")).Demand.Values));
        Assert.Equal(before, await LiveAsync());
    }

    [Fact]
    public async Task A_scenario_follows_the_live_forecast_until_it_is_pinned_and_expires_unless_it_is_saved()
    {
        await ForecastAsync();
        await CreateAsync(new ScenarioEvent(EventType.LoadScale, "f1", HalfHour.Supported) { Factor = 2 });
        async Task<HalfHour> IssueAfterARunAsync(int halfHours)
        {
            Time.Set(Start + halfHours);
            await Schedule.TickAsync(waitForQuiet: false);
            return (await Grain.ChangeAtAsync("gsp")).Range.Start;
        }

        Assert.Equal(Start + 12, await IssueAfterARunAsync(12));
        Scenario pinned = (await Grain.ConfigureAsync("pinned", Start + 12, saved: false)).Scenario;
        async Task<Series> UpperAsync() => (await Service<Views>().OfAsync(new Node("gsp", NodeKind.Gsp, null, "GSP"), pinned)) is { } view ? view.Basis.With(view.Planned, view.Node).Bands[8] : Series.Empty;
        Series upper = await UpperAsync();
        Assert.Equal(Start + 12, await IssueAfterARunAsync(24));
        Assert.True(upper.Length > 0 && upper.SameAs(await UpperAsync()));

        await Service<ScenarioStore>().WriteAsync(pinned with { Revision = pinned.Revision + 1, ExpiresAt = DateTimeOffset.UnixEpoch });
        await RestartAsync();
        await Grain.TendAsync();
        Assert.Empty(await Service<ScenarioStore>().IdsAsync());
    }

    [Fact]
    public async Task A_key_cannot_pass_its_limit_of_scenarios()
    {
        await Task.WhenAll(Enumerable.Range(0, ScenarioStore.MostOfAKey).Select(i => Service<ScenarioStore>().WriteAsync(new Scenario($"{i}", "old", "tester", default, []) { Revision = 1 })));
        Assert.Contains("a key may have 200 scenarios", (await Assert.ThrowsAsync<InputException>(() => CreateAsync())).Message);
        Assert.Null(await Grain.GetAsync());
    }

    private static ScenarioEvent Step(string node, double mw) => new(EventType.LoadStep, node, Tomorrow) { Mw = mw };

    private async Task ForecastAsync()
    {
        await Intake.ChangeNetworkAsync(network => network.With([Farm]));
        await PostHistoryAsync(Feeders);
        await Schedule.TickAsync(waitForQuiet: false);
        await Schedule.SettleAsync();
    }

    private Task<ScenarioState> CreateAsync(params ScenarioEvent[] events) => Grain.CreateAsync(new Scenario(Id, "test", "tester", default, []), events);

    private async Task<double> HeardAtTopAsync() =>
        Delta.FromBytes((await Service<IGrainFactory>().GetGrain<IOverlayGrain>(OverlayGrain.KeyOf(Id, "gsp")).GetAsync()).Block).NetAt(Tomorrow.Start);
}

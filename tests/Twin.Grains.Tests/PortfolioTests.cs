using Twin.Domain;
using Twin.Models;
using Twin.Storage;
using Twin.Tests;

namespace Twin.Grains.Tests;

public class PortfolioTests : TwoSilos
{
    private static readonly HalfHourRange Past = new(Start.PlusDays(-21), Start);
    private static readonly EventTerms Evening = new(HalfHourRange.Of(Start + 34, 2), Direction.Down, 1, 17);

    private FlexIntake Flex => Service<FlexIntake>();

    private IDispatchGrain Dispatch => Service<IGrainFactory>().GetGrain<IDispatchGrain>(IDispatchGrain.Key);

    [Fact]
    public async Task A_sharded_portfolio_rises_by_stream_and_a_lost_contribution_is_made_good()
    {
        await AddAsync("homes", "f1", UnitStore.UnitsInAShard + 20, kwh: 0.5);
        await CatchUpAsync();
        Assert.Equal(2, await Service<UnitStore>().ShardCountAsync("homes"));
        Assert.Equal(260, (await AreaAsync(checkStorage: true)).Classes[0].BaselineKwh[Start + 24], 1e-6);

        await AddAsync("cars", "f2", 10, kwh: 1);
        await CatchUpAsync();
        await Eventually.Holds(async () => Assert.Equal(530, (await AreaAsync(checkStorage: false)).Classes.Sum(part => part.Homes)));

        Faults.Holding = true;
        await AddAsync("pumps", "f3", 10, kwh: 1);
        await CatchUpAsync();
        Assert.Equal(530, (await AreaAsync(checkStorage: false)).Classes.Sum(part => part.Homes));
        Assert.Equal(540, (await AreaAsync(checkStorage: true)).Classes.Sum(part => part.Homes));
        Assert.Equal(double.NaN, (await ObservedAsync("gsp", Start - 1)).Net);
    }

    [Fact]
    public async Task A_charger_inside_a_metered_home_is_counted_and_paid_once()
    {
        FlexUnit[] homes = await AddAsync("homes", "f1", 10, kwh: 1.5), cars = await AddAsync("cars", "f1", 10, kwh: 1, behind: homes);
        await CatchUpAsync();
        Assert.Equal(15, (await AreaAsync(checkStorage: true)).Classes.Sum(part => part.BaselineKwh[Start + 24]), 1e-6);

        var request = new EventRequest("gsp", Evening, "response", null, BaselineRule.Default, UsesControlGroup: false);
        await Dispatch.RequestAsync("evening", request);
        await Assert.ThrowsAsync<ConflictException>(() => Dispatch.RequestAsync("again", request));
        await RestartAsync();

        // The chargers stop, and the homes save a further 0.1 kWh in each half-hour.
        Time.Set(Start + 48);
        await SendAsync(homes, Series.Constant(Evening.Window, 0.4));
        await SendAsync(cars, Series.Constant(Evening.Window, 0));
        await CatchUpAsync();
        await CatchUpAsync();
        List<Statement> statements = await Service<SettlementStore>().StatementsAsync("evening");
        Assert.Equal([("cars", 20), ("homes", 2)], statements.Select(statement => (statement.Portfolio, statement.Totals.DeliveredKwh)));
    }

    [Fact]
    public async Task A_unit_that_falls_silent_is_set_aside_with_the_reason()
    {
        await AddAsync("homes", "f1", 10, kwh: 0.5);
        await Flex.AddUnitsAsync([new FlexUnit("unread", "homes", "household", 1)], provider: null);
        await CatchUpAsync();

        Assert.Equal((11, 10), (await AreaAsync(checkStorage: true)).Classes.Select(part => (part.Homes, part.BaselinedHomes)).Single());
        Assert.Contains(":", (await Service<UnitStore>().FindAsync(["unread"]))["unread"].SetAside);
    }

    private async Task<FlexUnit[]> AddAsync(string portfolio, string parent, int count, double kwh, FlexUnit[]? behind = null)
    {
        await Intake.ChangeNetworkAsync(network => network.With([.. ((string[])["homes", "cars", "pumps"]).Select(id => network.Find(id) ?? new Node(id, NodeKind.Portfolio, id == portfolio ? parent : "f2", id))]));
        FlexUnit[] units = [.. Enumerable.Range(0, count).Select(i => new FlexUnit($"{portfolio}-{i}", portfolio, portfolio, 1) { Behind = behind?[i].Id })];
        await Flex.AddUnitsAsync(units, provider: null);

        // A meter that never moves would be set aside as stuck.
        await SendAsync(units, Series.From(Past, time => time.OfUtcDay < 10 ? kwh / 2 : kwh));
        return units;
    }

    private Task<IngestCounts> SendAsync(FlexUnit[] units, Series kwh) => Flex.AddMetersAsync(new MeterBatch(units.ToDictionary(unit => unit.Id, _ => kwh), []), provider: null);

    private Task CatchUpAsync() => Service<IGrainFactory>().GetGrain<IFlexScheduleGrain>(IFlexScheduleGrain.Key).CatchUpAsync();

    private Task<FlexArea> AreaAsync(bool checkStorage) => Service<IGrainFactory>().GetGrain<IFlexAreaGrain>("gsp").GetAsync(checkStorage);
}

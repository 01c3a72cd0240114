using Twin.Domain;
using Twin.Storage;
using Twin.Tests;

namespace Twin.Grains.Tests;

public sealed class AggregationTests : TwoSilos
{
    private static readonly HalfHour Latest = Start - 1;

    [Fact]
    public async Task Readings_on_both_silos_reach_the_gsp_by_stream()
    {
        await PostAsync(Feeders, new Series(Latest, [1.5]));

        await ReachesAsync("gsp", Latest, 9);
        DetailedGrainStatistic[] grains = await Service<IGrainFactory>().GetGrain<IManagementGrain>(0).GetDetailedGrainStatistics();
        Assert.Equal(2, grains.Where(grain => grain.GrainId.Type.ToString() == "network-node").DistinctBy(grain => grain.SiloAddress).Count());
    }

    [Fact]
    public async Task Repeated_and_reordered_events_leave_the_latest_value()
    {
        await PostAsync("f2", Latest, 10);
        await ReachesAsync("gsp", Latest, 10);
        Faults.Holding = true;
        foreach (int revision in Enumerable.Range(1, 5))
        {
            await PostAsync("f1", Latest, revision);
        }

        Func<Task>[] sends = Faults.Release();
        foreach (int send in new[] { 1, 4, 4, 0, 3, 2, 1 })
        {
            await sends[send]();
        }

        await ReachesAsync("gsp", Latest, 15);

        // This follows the stale events on the same stream, so once it shows they have all been handled.
        await PostAsync("f3", Latest, 100);
        await ReachesAsync("gsp", Latest, 115);
    }

    [Fact]
    public async Task A_dropped_event_is_repaired_on_the_schedule()
    {
        await PostAsync("f1", Latest, 1);
        await Schedule.TickAsync(waitForQuiet: false);
        Faults.Holding = true;
        await PostAsync("f1", Latest, 2);
        Assert.Equal(1, (await ObservedAsync("gsp", Latest)).Net);

        await Eventually.Holds(async () =>
        {
            await Schedule.TickAsync(waitForQuiet: false);
            Assert.Equal(2, (await ObservedAsync("gsp", Latest)).Net);
        });
    }

    [Fact]
    public async Task The_next_event_makes_good_a_dropped_revision_of_last_year()
    {
        await PostAsync("f1", Latest, 1);
        await ReachesAsync("gsp", Latest, 1);
        Faults.Holding = true;
        await PostAsync("f1", Latest.PlusDays(-365), 7);
        Assert.Single(Faults.Release());

        await PostAsync("f1", Latest, 2);
        await ReachesAsync("gsp", Latest.PlusDays(-365), 7);
    }

    [Fact]
    public async Task Events_lost_before_a_restart_are_repaired_after_it()
    {
        await Schedule.TickAsync(waitForQuiet: false);
        Faults.Holding = true;
        await PostAsync(Feeders, new Series(Latest, [2]));
        await RestartAsync();

        await Schedule.TickAsync(waitForQuiet: false);
        Assert.Equal(12, (await ObservedAsync("gsp", Latest)).Net);
    }

    [Fact]
    public async Task Any_mix_of_faults_ends_with_every_parent_equal_to_its_children()
    {
        var random = new Random(7);
        Dictionary<(string Node, HalfHour Time), double> sent = [];
        for (int round = 0; round < 12; round++)
        {
            Time.Set(Start + (round * 13));
            Faults.Holding = true;
            for (int i = 0; i < 8; i++)
            {
                (string Node, HalfHour Time) key = (Feeders[random.Next(Feeders.Length)], Start + (24 * random.Next(-8, 6)));
                await PostAsync(key.Node, key.Time, sent[key] = random.Next(100));
            }

            Func<Task>[] sends = [.. Faults.Release().SelectMany(send => Enumerable.Repeat(send, random.Next(3)))];
            random.Shuffle(sends);
            await Task.WhenAll(sends.Select(send => send()));
        }

        await Schedule.SettleAsync();
        foreach (IGrouping<HalfHour, double> halfHour in sent.GroupBy(pair => pair.Key.Time, pair => pair.Value))
        {
            Observation total = await ObservedAsync("gsp", halfHour.Key);
            Assert.Equal((halfHour.Sum(), halfHour.Count() < Feeders.Length), (total.Net, total.Has(Quality.Partial)));
        }
    }

    [Fact]
    public async Task A_repeat_changes_nothing_and_a_revision_keeps_what_it_replaced()
    {
        HistoryStore store = Service<HistoryStore>();
        await PostAsync("f1", Latest, 1);
        Assert.Equal(1, (await PostAsync("f1", Latest, 1)).Unchanged);
        Assert.Equal(1, (await store.HeadAsync("f1")).HistoryVersion);

        Assert.Equal(1, (await PostAsync("f1", Latest, 2)).Revised);
        Assert.Equal(1, Assert.Single(await store.ReplacedReadingsAsync("f1", HalfHourRange.Of(Latest, 1))).Reading.Mw);
    }

    [Fact]
    public async Task Ids_that_read_as_numbers_or_hold_odd_characters_stay_apart()
    {
        string[] ids = ["F1", "0f1", "241", "f1+a", "a/b", "Môn 33kV", new string('a', 32), new string('A', 32)];
        await Intake.ChangeNetworkAsync(network => network.With([.. ids.Select((id, i) => new Node(id, NodeKind.Feeder, i == 0 ? "f1" : ids[i - 1], id))]));
        await PostAsync(ids[^1], Latest, 4);

        await ReachesAsync("gsp", Latest, 4);
        Assert.Empty((await Schedule.TickAsync(waitForQuiet: false))!.Failed);
    }

    [Fact]
    public async Task A_moved_feeder_takes_its_flow_to_the_new_parent()
    {
        await PostAsync(Feeders, new Series(Latest, [1]));
        await Intake.ChangeNetworkAsync(network => network.With([network["f1"] with { Parent = "gsp" }]));
        await Schedule.TickAsync(waitForQuiet: false);

        Assert.Equal((5, 6), ((await ObservedAsync("primary", Latest)).Net, (await ObservedAsync("gsp", Latest)).Net));
    }

    [Fact]
    public async Task The_survivor_of_two_silos_carries_on()
    {
        await PostAsync(Feeders, new Series(Latest, [1]));
        await ReachesAsync("gsp", Latest, 6);
        await Cluster.StopSiloAsync(Cluster.Silos[1]);

        await PostAsync(Feeders, new Series(Latest, [2]));
        await Schedule.SettleAsync();
        Assert.Equal(12, (await ObservedAsync("gsp", Latest)).Net);
    }
}

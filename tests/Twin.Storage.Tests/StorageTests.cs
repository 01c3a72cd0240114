using Twin.Domain;
using Twin.Tests;

namespace Twin.Storage.Tests;

/// <summary>What must hold on every kind of database.</summary>
public abstract class StorageTests : IAsyncLifetime
{
    private protected static readonly HalfHour Noon = HalfHour.Parse("2024-06-01T12:00Z");

    private protected TempFolder Folder { get; } = new();

    private protected Database Database { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Database = new Database(await NewEngineAsync());

    [Fact]
    public async Task A_network_and_its_calendar_come_back_whole()
    {
        Node[] nodes =
        [
            new("farm", NodeKind.Generator, "gsp'; --", "Farm")
            {
                Location = new(51.5, -1.25), RatingMw = 6, CapacityMw = 5, Fuel = "solar", Metered = true, WeatherSite = "s", Commissioned = new(2020, 2, 29), NormallyOpen = true,
            },
            new("gsp'; --", NodeKind.Gsp, null, "Ynys Môn"),
        ];
        var calendar = new LocalCalendar("UTC", [new DateOnly(2024, 7, 4)]);
        await Networks().ChangeAsync(network => network.With(nodes), calendar);
        Reopen();

        StoredNetwork stored = await Networks().CurrentAsync();
        Assert.Equal(nodes, stored.Network.Nodes);
        Assert.Equal(calendar.Key, stored.Calendar.Key);
    }

    [Fact]
    public async Task Changes_to_the_network_from_several_hosts_are_all_kept()
    {
        await Task.WhenAll(Enumerable.Range(0, 20).Select(i => Task.Run(() => Networks().ChangeAsync(network => network.With([new Node($"n{i}", NodeKind.Gsp, null, "")])))));
        Assert.Equal(20, (await Networks().CurrentAsync()).Network.Nodes.Count);
    }

    [Fact]
    public async Task A_failed_write_leaves_nothing_and_spares_those_committed_with_it()
    {
        Task[] writes = [.. Enumerable.Range(0, 50).Select(i => Database.WriteAsync(transaction =>
        {
            Counters.Increment(transaction, Counter.RunRequests);
            ArgumentOutOfRangeException.ThrowIfEqual(i, 25);
        }))];

        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => Task.WhenAll(writes));
        Assert.Equal(49, await new Counters(Database).ReadAsync(Counter.RunRequests));
    }

    [Fact]
    public async Task A_second_writer_of_one_version_is_refused()
    {
        var store = new HistoryStore(Database);
        HistoryWrite Write(double mw) => new("n", 1, Noon, new Dictionary<int, MeterHistory> { [Noon.UtcDay] = MeterHistory.From([new Reading(Noon, mw)]) }, [], []);
        await store.WriteAsync(Write(1));

        await Assert.ThrowsAsync<StaleWriteException>(() => store.WriteAsync(Write(2)));
        Assert.Equal(1, (await store.ReadingsAsync("n", HalfHourRange.Of(Noon, 1))).Mw[Noon]);
    }

    [Fact]
    public async Task Stale_writes_among_many_fail_alone_and_as_stale_even_where_their_rows_would_clash()
    {
        var store = new HistoryStore(Database);
        HistoryWrite Write(int node, double mw) => new(
            $"n{node}", 1, Noon, new Dictionary<int, MeterHistory> { [Noon.UtcDay] = MeterHistory.From([new Reading(Noon, mw)]) }, node % 2 == 0 ? [new(new Reading(Noon, 0), Noon.Start)] : [], []);
        int[] taken = [0, 7, 250, 399];
        await Task.WhenAll(taken.Select(node => store.WriteAsync(Write(node, 1))));

        Exception?[] faults = await Task.WhenAll(Enumerable.Range(0, 400).Select(node => Record.ExceptionAsync(() => store.WriteAsync(Write(node, 2))).AsTask()));

        for (int node = 0; node < faults.Length; node++)
        {
            Assert.Equal(taken.Contains(node) ? (typeof(StaleWriteException), 1) : (null, 2), (faults[node]?.GetType(), (await store.ReadingsAsync($"n{node}", HalfHourRange.Of(Noon, 1))).Mw[Noon]));
        }
    }

    [Fact]
    public async Task A_query_sees_what_was_queued_before_it_and_a_failed_write_leaves_nothing_queued()
    {
        static void Add(Transaction transaction, string name) => transaction.Queue("INSERT INTO counters VALUES (@p0, 1)", name);
        await Assert.ThrowsAsync<InputException>(() => Database.WriteAsync(transaction =>
        {
            Add(transaction, "abandoned");
            throw new InputException("refused");
        }));

        Assert.Equal("kept", await Database.WriteAsync(transaction =>
        {
            Add(transaction, "kept");
            return transaction.Scalar("SELECT min(name) FROM counters");
        }));
    }

    [Fact]
    public async Task Weather_is_laid_over_what_was_stored_and_a_repeat_changes_nothing()
    {
        var store = new WeatherStore(Database);
        WeatherRun[] Rain(HalfHour start, int length, double mm) =>
            [new("s", null, null, new WeatherFrame(v => v == WeatherVariable.Precipitation ? Series.Constant(HalfHourRange.Of(start, length), mm) : Series.Empty))];
        await store.WriteAsync(Rain(Noon, 5000, 1));
        await store.ReadAsync("s");
        await store.WriteAsync(Rain(Noon + 3000, 1, 7));

        Assert.True((await store.WriteAsync(Rain(Noon, 100, 1))).IsEmpty);
        Assert.Equal(5006, (await store.ReadAsync("s")).KnownAt(Noon, HalfHourRange.Of(Noon, 5000))[WeatherVariable.Precipitation].Values.ToArray().Sum());
    }

    [Fact]
    public async Task A_key_expires_outlives_its_rotation_by_the_grace_and_is_revoked_for_good()
    {
        (var keys, var holder, DateTimeOffset now) = (new KeyStore(Database), new KeyHolder("scada", "ingest"), Noon.Start);
        async Task<string?> StateAsync(string key, double days) => (await keys.FindAsync(KeyStore.Hash(key)))?.StateAt(now.AddDays(days));
        string first = await keys.AddAsync(holder, now, now.AddDays(10));
        Assert.Equal(("active", "expired", null), (await StateAsync(first, 9), await StateAsync(first, 10), await StateAsync(first + "x", 0)));

        string second = (await keys.RotateAsync("scada", now.AddDays(5), TimeSpan.FromDays(1), expires: null))!;
        Assert.Equal(("active", "expired", "active", "expired"), (await StateAsync(first, 5.9), await StateAsync(first, 6), await StateAsync(second, 14), await StateAsync(second, 15)));

        Assert.True(await keys.RevokeAsync("scada", now));
        Assert.Equal(("revoked", "revoked"), (await StateAsync(first, 5), await StateAsync(second, 5)));
        Assert.Null(await keys.RotateAsync("scada", now, TimeSpan.Zero, null));
        await Assert.ThrowsAsync<ConflictException>(() => keys.AddAsync(holder, now));
        Assert.DoesNotContain(second[5..], await File.ReadAllTextAsync(BackUp(), TestContext.Current.CancellationToken));
    }

    [Theory]
    [InlineData("UPDATE stored_format SET version = 999", "its format is 999")]
    [InlineData("INSERT INTO SchemaVersions (ScriptName, Applied) VALUES ('999-future.sql', '2030-01-01')", "999-future.sql")]
    public async Task A_database_from_a_later_release_is_refused(string change, string cause)
    {
        await Database.WriteAsync(transaction => transaction.Execute(change));

        string refusal = Assert.Throws<InputException>(Reopen).Message;
        Assert.Contains("later release", refusal);
        Assert.Contains(cause, refusal);
    }

    [Fact]
    public async Task A_grains_state_refuses_a_writer_that_is_behind()
    {
        var states = new GrainStateStore(Database);
        await states.WriteAsync("node", "Môn", [1], 1);
        await states.WriteAsync("node", "Môn", null, 2);
        await Assert.ThrowsAsync<StaleWriteException>(() => states.WriteAsync("node", "Môn", [2], 2));
        await states.WriteAsync("node", "Môn", [0, 255], 3);

        Assert.Equal([0, 255], (await states.ReadAsync("node", "Môn")).Payload);
    }

    [Fact]
    public async Task Old_samples_go_and_the_rest_stay()
    {
        var store = new SignalStore(Database, new Counters(Database));
        await store.AddSamplesAsync(from signal in "ab" from time in HalfHourRange.Of(Noon, 10).Times select ($"{signal}", new SignalSample(time.Start.UtcTicks, time == Noon ? double.NaN : 1, false)));
        await store.PruneAsync(Noon + 4);

        Assert.Equal((HalfHourRange.Of(Noon + 4, 6), HalfHourRange.Of(Noon + 4, 6)), (await store.SpanAsync("a"), await store.SpanAsync("b")));
    }

    [Fact]
    public async Task An_old_weather_forecast_goes_only_once_its_times_have_been_observed()
    {
        var store = new WeatherStore(Database);
        static WeatherRun Run(HalfHour? issued, int day, double celsius) =>
            new("s", issued, null, new WeatherFrame(v => v == WeatherVariable.Temperature ? Series.Constant(HalfHourRange.Of(Noon.PlusDays(day), 48), celsius) : Series.Empty));
        await store.WriteAsync([Run(Noon, 0, 1), Run(Noon.PlusDays(1), 1, 2), Run(Noon.PlusDays(9), 9, 3), Run(null, 0, 4)]);
        await store.PruneAsync(Noon.PlusDays(5));

        SiteWeather kept = await store.ReadAsync("s");
        Series known = kept.KnownAt(Noon.PlusDays(10), HalfHourRange.Of(Noon, 480))[WeatherVariable.Temperature];
        Assert.Equal((4, 2, 3), (known[Noon], known[Noon + 70], known[Noon.PlusDays(9)]));
        Assert.Null(kept.LatestIssue(Noon));
    }

    [Fact]
    public async Task Entries_of_the_audit_log_that_come_at_once_are_numbered_without_a_gap()
    {
        using var other = new Database(Database.Engine);
        await Task.WhenAll(Enumerable.Range(0, 40).Select(i => Task.Run(() => new AuditStore(i % 2 == 0 ? Database : other).AddAsync(new AuditEntry(Noon.Start, "me", $"{i}")))));

        Assert.Equal(Enumerable.Range(1, 40).Reverse(), (await new AuditStore(Database).BeforeAsync(long.MaxValue, 100)).Select(entry => (int)entry.Sequence));
    }

    [Fact]
    public async Task A_backup_fills_an_empty_twin_only_and_a_cut_off_one_is_refused()
    {
        await Networks().ChangeAsync(network => network.With([new Node("Môn", NodeKind.Gsp, null, "") { RatingMw = 0.1 }]));
        (string file, Engine target) = (BackUp(), await NewEngineAsync());
        File.WriteAllBytes(Folder["cut"], File.ReadAllBytes(file)[..^5000]);

        Assert.Contains("not empty", Assert.Throws<InputException>(() => Backups.Restore(file, Database.Engine, Folder.Path)).Message);
        Assert.StartsWith(Folder["cut"], Assert.Throws<InputException>(() => Backups.Restore(Folder["cut"], target, Folder.Path)).Message);
        Backups.Restore(file, target, Folder.Path);
        Database.Dispose();
        Database = new Database(target);
        Assert.Equal(0.1, (await Networks().CurrentAsync()).Network["Môn"].RatingMw);
        Assert.Empty(Directory.GetFiles(Folder.Path, "*.part*"));
    }

    public ValueTask DisposeAsync()
    {
        Database?.Dispose();
        Folder.Dispose();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    private protected abstract Task<Engine> NewEngineAsync();

    private NetworkStore Networks() => new(Database, new Counters(Database), new Settings(Database));

    private string BackUp()
    {
        Backups.Write(Database.Engine, Folder["backup"]);
        return Folder["backup"];
    }

    private void Reopen()
    {
        Database.Dispose();
        Database = new Database(Database.Engine);
    }
}

using Twin.Domain;
using Twin.Tests;

namespace Twin.Storage.Tests;

public sealed class StorageTests : IDisposable
{
    private static readonly HalfHour Noon = HalfHour.Parse("2024-06-01T12:00Z");

    private readonly TempFolder folder = new();
    private Database database;

    public StorageTests() => database = new Database(folder.Path);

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
        Task[] writes = [.. Enumerable.Range(0, 50).Select(i => database.WriteAsync(transaction =>
        {
            Counters.Increment(transaction, Counter.RunRequests);
            ArgumentOutOfRangeException.ThrowIfEqual(i, 25);
        }))];

        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => Task.WhenAll(writes));
        Assert.Equal(49, await new Counters(database).ReadAsync(Counter.RunRequests));
    }

    [Fact]
    public async Task A_second_writer_of_one_version_is_refused()
    {
        var store = new HistoryStore(database);
        HistoryWrite Write(double mw) => new("n", 1, Noon, new Dictionary<int, MeterHistory> { [Noon.UtcDay] = MeterHistory.From([new Reading(Noon, mw)]) }, [], []);
        await store.WriteAsync(Write(1));

        await Assert.ThrowsAsync<StaleWriteException>(() => store.WriteAsync(Write(2)));
        Assert.Equal(1, (await store.ReadingsAsync("n", HalfHourRange.Of(Noon, 1))).Mw[Noon]);
    }

    [Fact]
    public async Task Weather_is_laid_over_what_was_stored_and_a_repeat_changes_nothing()
    {
        var store = new WeatherStore(database);
        WeatherRun[] Rain(HalfHour start, int length, double mm) =>
            [new("s", null, null, new WeatherFrame(v => v == WeatherVariable.Precipitation ? Series.Constant(HalfHourRange.Of(start, length), mm) : Series.Empty))];
        await store.WriteAsync(Rain(Noon, 5000, 1));
        await store.ReadAsync("s");
        await store.WriteAsync(Rain(Noon + 3000, 1, 7));

        Assert.True((await store.WriteAsync(Rain(Noon, 100, 1))).IsEmpty);
        Assert.Equal(5006, (await store.ReadAsync("s")).KnownAt(Noon, HalfHourRange.Of(Noon, 5000))[WeatherVariable.Precipitation].Values.ToArray().Sum());
    }

    [Fact]
    public async Task A_key_is_found_but_never_stored()
    {
        var holder = new KeyHolder("scada", "ingest");
        string key = await new KeyStore(database).AddAsync(holder, Noon.Start);
        Reopen();

        Assert.Equal(holder, (await new KeyStore(database).FindAsync(KeyStore.Hash(key)))!.Holder);
        Assert.Null(await new KeyStore(database).FindAsync(key + "x"));
        database.Dispose();
        Assert.All(Directory.GetFiles(folder.Path), file => Assert.DoesNotContain(key[5..], File.ReadAllText(file)));
    }

    [Fact]
    public async Task A_database_from_a_later_release_is_refused()
    {
        await database.WriteAsync(transaction => transaction.Execute("INSERT INTO SchemaVersions (ScriptName, Applied) VALUES ('999-future.sql', '2030-01-01')"));
        Assert.Contains("later release", Assert.Throws<InputException>(Reopen).Message);
    }

    [Fact]
    public void A_file_that_is_no_database_is_refused_and_left_alone()
    {
        string path = folder.Write("other/twin.db", new string('x', 500));
        Assert.Contains("cannot be opened", Assert.Throws<InputException>(() => new Database(folder["other"])).Message);
        Assert.Equal(500, new FileInfo(path).Length);
    }

    [Fact]
    public void Two_twins_cannot_share_a_folder()
    {
        using IDisposable first = DataFolder.Lock(folder.Path);
        Assert.Contains("in use", Assert.Throws<InputException>(() => DataFolder.Lock(folder.Path)).Message);
    }

    public void Dispose()
    {
        database.Dispose();
        folder.Dispose();
    }

    private NetworkStore Networks() => new(database, new Counters(database), new Settings(database));

    private void Reopen()
    {
        database.Dispose();
        database = new Database(folder.Path);
    }
}

using Twin.Domain;

namespace Twin.Storage.Tests;

public sealed class SqliteTests : StorageTests
{
    [Fact]
    public void A_file_that_is_no_database_is_refused_and_left_alone()
    {
        string path = Folder.Write("other/twin.db", new string('x', 500));
        Assert.Contains("cannot be opened", Assert.Throws<InputException>(() => new Database(Folder["other"])).Message);
        Assert.Equal(500, new FileInfo(path).Length);
    }

    [Fact]
    public void Two_twins_cannot_share_a_folder()
    {
        using IDisposable first = DataFolder.Lock(Folder.Path);
        Assert.Contains("in use", Assert.Throws<InputException>(() => DataFolder.Lock(Folder.Path)).Message);
    }

    [Fact]
    public async Task A_full_disk_refuses_the_whole_write_and_the_next_one_works()
    {
        var states = new GrainStateStore(Database);

        // The limit lasts as long as the writer's connection, which an outage replaces.
        await Database.WriteAsync(transaction => transaction.Scalar("PRAGMA max_page_count = 1"));
        await Assert.ThrowsAsync<StorageException>(() => Database.WriteAsync(transaction =>
        {
            Counters.Increment(transaction, Counter.RunRequests);
            transaction.Scalar("PRAGMA max_page_count = 1");
            transaction.Execute("INSERT INTO grain_state VALUES ('', '', '', zeroblob(1000000), 1)");
        }));
        Assert.Equal(("the disk is full", 0), (Database.Outage, await new Counters(Database).ReadAsync(Counter.RunRequests)));

        await states.WriteAsync("node", "n", new byte[1_000_000], 1);
        Assert.Equal((null, 1), (Database.Outage, (await states.ReadAsync("node", "n")).Version));
    }

    private protected override Task<Engine> NewEngineAsync() => Task.FromResult<Engine>(new SqliteEngine(Folder[$"{Guid.NewGuid()}.db"]));
}

using Twin.Domain;
using Twin.Tests;

namespace Twin.Storage.Tests;

public sealed class PostgresTests : StorageTests
{
    [Fact]
    public async Task A_lost_database_refuses_reads_and_writes_and_both_resume_when_it_is_back()
    {
        using var server = new ClusterScript();
        var engine = new PostgresEngine(await server.RunAsync("database"));
        using var database = new Database(engine);
        var counters = new Counters(database);
        await counters.IncrementAsync(Counter.Weather);

        await server.RunAsync("stop");
        await Assert.ThrowsAsync<StorageException>(() => counters.IncrementAsync(Counter.Weather));
        await Assert.ThrowsAsync<StorageException>(async () => await counters.ReadAsync(Counter.Weather));
        Assert.Equal("the database cannot be reached", database.Outage);
        Assert.DoesNotContain(engine.Password!, Assert.Throws<InputException>(() => new Database(engine)).Message);

        await server.RunAsync("database");
        await counters.IncrementAsync(Counter.Weather);
        await server.RunAsync("restart-database");
        await counters.IncrementAsync(Counter.Weather);
        Assert.Equal((3, null), (await counters.ReadAsync(Counter.Weather), database.Outage));
    }

    [Fact]
    public async Task Silos_that_start_together_migrate_once()
    {
        Engine engine = await NewEngineAsync();
        await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(() => Migrator.Apply(engine))));

        using var database = new Database(engine);
        Assert.Equal([Migrator.Format], await database.QueryAsync<int>("SELECT version FROM stored_format"));
    }

    private protected override async Task<Engine> NewEngineAsync() => new PostgresEngine(await PostgresServer.NewDatabaseAsync());
}

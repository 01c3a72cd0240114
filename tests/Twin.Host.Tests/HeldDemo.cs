namespace Twin.Host.Tests;

/// <summary>The demo with its clock held just after the daily reserve is due, for the tests of its screens to share.</summary>
public sealed class HeldDemo : IAsyncLifetime
{
    public TwinProcess Twin { get; private set; } = null!;

    public async ValueTask InitializeAsync() =>
        Twin = await TwinProcess.StartAsync(key: null, new() { ["DailyReserve"] = "true" }, ["demo", "--at", "2024-01-16T11:00Z", "--speed", "0", "--no-browser"]);

    public ValueTask DisposeAsync()
    {
        Twin.Dispose();
        return ValueTask.CompletedTask;
    }
}

[CollectionDefinition(nameof(HeldDemo))]
public sealed class OnHeldDemo : ICollectionFixture<HeldDemo>;

namespace Twin.Tests;

/// <summary>Waits for something that the twin does in the background. The limit only ends a hang; it measures nothing.</summary>
internal static class Eventually
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    public static async Task Holds(Func<Task> assertion)
    {
        for (DateTime end = DateTime.UtcNow + Limit; ; await Task.Delay(50))
        {
            try
            {
                await assertion();
                return;
            }
            catch (Exception e) when (e is Xunit.Sdk.XunitException or HttpRequestException && DateTime.UtcNow < end)
            {
                continue;
            }
        }
    }

    public static Task Holds(Action assertion) => Holds(() =>
    {
        assertion();
        return Task.CompletedTask;
    });
}

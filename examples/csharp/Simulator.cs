using System.Net.Http.Json;
using System.Threading.Channels;
using Microsoft.AspNetCore.SignalR.Client;

namespace Twin.Examples;

/// <summary>Injects a growing load at a node through the hub, and hears each step arrive.</summary>
internal static class Simulator
{
    public static async Task RunAsync(HttpClient twin, string hubUrl, string key, string node)
    {
        using HttpResponseMessage made = (await twin.PostAsJsonAsync("scenarios", new { name = "A growing load" })).EnsureSuccessStatusCode();
        string scenario = (await made.Content.ReadFromJsonAsync<Scenario>())!.Id;

        var heard = Channel.CreateUnbounded<Update>();
        await using HubConnection hub = new HubConnectionBuilder().WithUrl(hubUrl, options => options.Headers["X-Api-Key"] = key).Build();
        hub.On<Update[]>("scenario", updates => Array.ForEach(updates, update => heard.Writer.TryWrite(update)));
        await hub.StartAsync();
        await hub.InvokeAsync("SubscribeScenario", scenario, node);

        for (int step = 1; step <= 3; step++)
        {
            // The key makes it safe to send the event again after a time-out.
            int revision = await hub.InvokeAsync<int>("AddEvents", scenario, new { type = "loadStep", node, mw = 0.5, key = $"step-{step}" });
            Update update = await heard.Reader.ReadAllAsync().FirstAsync(one => one.Revision >= revision);
            Console.WriteLine($"step {step}: the peak is {update.LargestChangeMw:F2} MW higher");
        }

        (await twin.DeleteAsync($"scenarios/{scenario}")).EnsureSuccessStatusCode();
    }

    private sealed record Scenario(string Id);

    private sealed record Update(int Revision, double LargestChangeMw);
}

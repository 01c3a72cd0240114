using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Twin.Host.Tests;

/// <summary>A provider's webhook on loopback. It fails its first request, and then keeps those whose signature is sound.</summary>
internal sealed class WebhookReceiver : IAsyncDisposable
{
    private readonly WebApplication app;
    private int requests;

    public WebhookReceiver()
    {
        app = LoopbackServer.Create();
        app.MapPost("/hook", async (HttpRequest request) =>
        {
            string body = await new StreamReader(request.Body).ReadToEndAsync();
            byte[] signed = Encoding.UTF8.GetBytes($"{request.Headers["webhook-id"]}.{request.Headers["webhook-timestamp"]}.{body}");
            if (Interlocked.Increment(ref requests) == 1 || request.Headers["webhook-signature"] != $"v1,{Convert.ToBase64String(HMACSHA256.HashData(Convert.FromBase64String(Secret["whsec_".Length..]), signed))}")
            {
                return Results.StatusCode(503);
            }

            Heard.Enqueue(JsonElement.Parse(body));
            return Results.Ok();
        });
    }

    public string Origin => app.Urls.First();

    public string Secret { get; set; } = "";

    public ConcurrentQueue<JsonElement> Heard { get; } = [];

    public Task StartAsync() => app.StartAsync();

    public ValueTask DisposeAsync() => app.DisposeAsync();
}

using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using Microsoft.AspNetCore.SignalR.Client;
using Twin.Tests;

namespace Twin.Host.Tests;

public sealed class AccessTests(GuardedTwin guarded) : IClassFixture<GuardedTwin>
{
    private static readonly object[] Reading = [new { node = "f1", time = SimulatedCase.Start, mw = 1 }];

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    private TwinProcess Twin => guarded.Twin;

    [Theory]
    [InlineData("revoke", "been revoked")]
    [InlineData("rotate", "expired")]
    public async Task A_key_that_a_command_ends_is_refused_and_its_open_connection_is_closed(string command, string cause)
    {
        string key = await NewKeyAsync(command, "reader");
        await using HubConnection hub = Twin.Hub(key);
        await hub.StartAsync(Cancel);
        await hub.InvokeAsync("SubscribeAll", Cancel);

        Finished run = await TwinProcess.SucceedAsync(["key", command, command, "--data", guarded.Data, .. command == "rotate" ? ["--grace-hours", "0"] : Array.Empty<string>()]);

        await Eventually.Holds(() => Assert.Equal(HubConnectionState.Disconnected, hub.State));
        await Twin.RefusesAsync(401, cause, "GET", "status", client: Twin.ClientWith(key));
        Assert.Equal(command == "rotate", (await Twin.SendAsync("GET", "status", client: Twin.ClientWith(run.Output.Trim()))).Status == HttpStatusCode.OK);
    }

    [Fact]
    public async Task Both_keys_work_during_a_rotations_grace_and_a_revocation_ends_both_at_once()
    {
        HttpClient[] holders = [Twin.ClientWith(await NewKeyAsync("a/b", "reader")), Twin.ClientWith((await Twin.CallAsync("POST", "keys/a%2Fb/rotation")).Text("key"))];
        await Task.WhenAll(holders.Select(holder => Twin.CallAsync("GET", "status", client: holder)));

        await Twin.CallAsync("DELETE", "keys/a%2Fb");

        await Task.WhenAll(holders.Select(holder => Twin.RefusesAsync(401, "revoked", "GET", "status", client: holder)));
        await Twin.RefusesAsync(400, "not in the future", "POST", "keys", new { name = "late", role = "reader", expires = "2020-01-01" });
        await Twin.RefusesAsync(409, "already exists", "POST", "keys", new { name = "a/b", role = "reader" });
    }

    [Fact]
    public async Task A_token_has_the_role_that_its_claim_grants_and_a_bad_one_has_none()
    {
        HttpClient Bearing(string token) => new() { BaseAddress = Twin.Client.BaseAddress, DefaultRequestHeaders = { Authorization = new("Bearer", token) } };
        await Twin.CallAsync("POST", "readings", Reading, Bearing(guarded.Token("SCADA")));
        await Twin.RefusesAsync(403, "role reader", "POST", "readings", Reading, Bearing(guarded.Token("twin-reader")));
        foreach (string powerless in (string[])["admin", "twin-provider"])
        {
            await Twin.RefusesAsync(403, "none of the twin's roles", "GET", "status", client: Bearing(guarded.Token(powerless)));
        }

        foreach (string bad in (string[])[guarded.Token("twin-admin", audience: "other"), guarded.Token("twin-admin", minutes: -2), guarded.Token("twin-admin", forged: true), "a.b.c"])
        {
            await Twin.RefusesAsync(401, "token is not valid", "GET", "status", client: Bearing(bad));
        }

        await using HubConnection hub = Twin.Hub(guarded.Token("twin-reader"));
        await hub.StartAsync(Cancel);
        await hub.InvokeAsync("Subscribe", "gsp", Cancel);
    }

    [Fact]
    public async Task The_audit_log_has_changes_and_refusals_but_no_key_and_no_routine_reading()
    {
        string key = await NewKeyAsync("audited", "ingest");
        await Twin.CallAsync("POST", "readings", Reading, Twin.ClientWith(key));
        await Twin.RefusesAsync(403, "ingest", "DELETE", "nodes/f2", client: Twin.ClientWith(key));
        await Twin.CallAsync("PATCH", "nodes/f2", new { ratingMw = 7 });

        JsonElement log = await Twin.GetAsync("audit");
        Assert.Equal(
            [("PATCH /api/v1/nodes/f2", 200), ("DELETE /api/v1/nodes/f2", 403), ("POST /api/v1/keys", 200)], log.List("items")[..3].Select(entry => (entry.Text("action"), (int)entry.Number("status"))));
        Assert.Equal(("""{"ratingMw":7}""", "audited", "the command line"), (log.List("items")[0].Text("detail"), log.List("items")[1].Text("by"), log.List("items")[^1].Text("by")));
        Assert.DoesNotContain(key, log.GetRawText());
    }

    [Fact]
    public async Task A_key_past_its_limits_is_refused_and_others_are_not()
    {
        string key = await NewKeyAsync("eager", "reader");
        HubConnection[] hubs = [Twin.Hub(key), Twin.Hub(key), Twin.Hub(key)];
        await Task.WhenAll(hubs[..2].Select(hub => hub.StartAsync(Cancel).ContinueWith(_ => hub.InvokeAsync("SubscribeAll"), TaskScheduler.Default).Unwrap()));
        await hubs[2].StartAsync(Cancel);
        await Eventually.Holds(() => Assert.Equal([HubConnectionState.Connected, HubConnectionState.Connected, HubConnectionState.Disconnected], hubs.Select(hub => hub.State)));
        await Task.WhenAll(hubs.Select(hub => hub.DisposeAsync().AsTask()));

        using HttpClient eager = Twin.ClientWith(key);
        await Eventually.Holds(async () => Assert.Contains(
            (HttpStatusCode.TooManyRequests, "the key is over the limit of 25 requests a second"), await Task.WhenAll(Enumerable.Range(0, 60).Select(_ => Twin.SendAsync("GET", "status", client: eager)))));
        await Twin.CallAsync("GET", "status");
    }

    [Fact]
    public async Task Metrics_and_traces_reach_a_collector_without_any_key()
    {
        string key = await NewKeyAsync("traced", "ingest");
        await Twin.CallAsync("POST", "readings", new[] { new { node = "f3", time = SimulatedCase.Start, mw = 1 } }, Twin.ClientWith(key));
        await Twin.SendAsync("POST", $"/hubs/live/negotiate?access_token={key}", client: Twin.ClientWith(null));

        await Eventually.Holds(() => Assert.All(
            [("metrics", "twin.readings"), ("metrics", "twin.forecast.run.duration"), ("metrics", "twin.alarms"), ("metrics", "http.server.request.duration"), ("traces", "forecast run"), ("traces", "access_token")],
            wanted => Assert.Contains(wanted.Item2, guarded.Collected.GetValueOrDefault(wanted.Item1, ""))));
        Assert.DoesNotContain(guarded.Collected.Values, sent => sent.Contains(key));
        Assert.Equal(["cluster", "database", "runs"], (await Twin.GetAsync("/health")).GetProperty("checks").EnumerateObject().Where(check => check.Value.Text("status") == "healthy").Select(check => check.Name).Order());
    }

    [Fact]
    public async Task An_https_address_serves_the_configured_certificate_and_is_refused_without_one()
    {
        using var folder = new TempFolder();
        using var secret = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 certificate = new CertificateRequest("CN=localhost", secret, HashAlgorithmName.SHA256).CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        string[] serve = ["serve", "--data", folder.Path, "--urls", "https://127.0.0.1:0"];
        folder.Write("settings.json", """{"Security": {"Certificate": "twin.pem", "CertificateKey": "twin.key"}}""");
        Assert.Contains("twin.pem cannot be used", (await TwinProcess.RunAsync(serve)).Errors);
        folder.Write("twin.pem", certificate.ExportCertificatePem());
        folder.Write("twin.key", secret.ExportPkcs8PrivateKeyPem());

        using TwinProcess twin = await TwinProcess.StartAsync(null, serve);
        using var client = new HttpClient(new HttpClientHandler { ServerCertificateCustomValidationCallback = (_, served, _, _) => served!.Thumbprint == certificate.Thumbprint });
        Assert.Equal("ready", await client.GetStringAsync($"{twin.Url}/health/ready", Cancel));
    }

    private async Task<string> NewKeyAsync(string name, string role) => (await Twin.CallAsync("POST", "keys", new { name, role, expires = "1d" })).Text("key")!;
}

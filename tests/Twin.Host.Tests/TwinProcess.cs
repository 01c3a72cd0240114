using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.SignalR.Client;
using Twin.Storage;
using Twin.Tests;

namespace Twin.Host.Tests;

public sealed record Finished(int ExitCode, string Output, string Errors);

/// <summary>The built program, run as a user runs it, on a loopback port of the system's choosing.</summary>
public sealed class TwinProcess : IDisposable
{
    private static readonly ConcurrentDictionary<string, Task<string>> Databases = [];

    private readonly Process? process;

    /// <summary>A twin that something else runs.</summary>
    public TwinProcess(string url, string? key)
        : this(null, url, key)
    {
    }

    private TwinProcess(Process? process, string url, string? key)
    {
        (this.process, Url, Key) = (process, url, key);
        Client = ClientWith(key);
    }

    /// <summary>The runtime's settings for a process that lives for seconds.</summary>
    public static IReadOnlyDictionary<string, string> QuickStart { get; } = new Dictionary<string, string>
    {
        ["DOTNET_TieredPGO"] = "0",
        ["DOTNET_GCgen0size"] = "2000000",
        ["DOTNET_GCConserveMemory"] = "0",
        ["DOTNET_EnableWriteXorExecute"] = "0",
        ["DOTNET_EnableDiagnostics"] = "0",
    };

    public string Url { get; }

    public string? Key { get; }

    /// <summary>All that it wrote to standard error, once it has ended.</summary>
    public Task<string> Log { get; private init; } = null!;

    public HttpClient Client { get; }

    public static async Task<Finished> RunAsync(params string[] arguments)
    {
        using Process process = Start(arguments);
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        return new Finished(process.ExitCode, await output, await errors);
    }

    /// <summary>Runs a command that must succeed.</summary>
    public static async Task<Finished> SucceedAsync(params string[] arguments)
    {
        Finished run = await RunAsync(arguments);
        Assert.True(run.ExitCode == 0, run.Errors);
        return run;
    }

    public static async Task<string> AddKeyAsync(string data, string role, params string[] more) =>
        (await SucceedAsync(["key", "add", $"{Guid.NewGuid()}", "--role", role, "--data", data, .. more])).Output.TrimEnd();

    /// <summary>Serves the folder, with a new admin key, and waits until it is ready.</summary>
    public static async Task<TwinProcess> ServeAsync(string data, params string[] arguments) => await StartAsync(await (PostgresServer.IsForEveryTest ? AddKeyAsync(data, "admin") : StoreKeyAsync(data)), ["serve", "--data", data, .. arguments]);

    public static Task<TwinProcess> StartAsync(string? key, params string[] arguments) => StartAsync(key, [], arguments);

    /// <param name="settings">Of the Twin section, by name; or whole variables, which have an underscore.</param>
    public static async Task<TwinProcess> StartAsync(string? key, Dictionary<string, string> settings, string[] arguments)
    {
        Process process = Start(arguments.Contains("--urls") ? arguments : [.. arguments, "--urls", "http://127.0.0.1:0"], settings);
        var log = new StringBuilder();
        while (await process.StandardError.ReadLineAsync() is { } line)
        {
            log.AppendLine(line);
            if (line.StartsWith("Ready: open ", StringComparison.Ordinal))
            {
                return new TwinProcess(process, line.Split(' ')[2], key) { Log = Task.Run(async () => log + await process.StandardError.ReadToEndAsync()) };
            }
        }

        throw new InvalidOperationException($"the twin ended before it was ready:\n{log}");
    }

    public HttpClient ClientWith(string? key)
    {
        var client = new HttpClient { BaseAddress = new Uri($"{Url}/api/v1/") };
        if (key is not null)
        {
            client.DefaultRequestHeaders.Add("X-Api-Key", key);
        }

        return client;
    }

    public HubConnection Hub(string? key) => new HubConnectionBuilder().WithUrl($"{Url}/hubs/live", options => options.AccessTokenProvider = () => Task.FromResult(key)).Build();

    public Task<JsonElement> GetAsync(string route) => Client.GetFromJsonAsync<JsonElement>(route);

    public async Task<JsonElement[]> PointsAsync(string route) => [.. (await GetAsync(route)).GetProperty("points").EnumerateArray()];

    public async Task<(HttpStatusCode Status, string Body)> SendAsync(string method, string route, string? json = null, HttpClient? client = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), route) { Content = json is null ? null : new StringContent(json, Encoding.UTF8, "application/json") };
        using HttpResponseMessage reply = await (client ?? Client).SendAsync(request);
        string body = await reply.Content.ReadAsStringAsync();
        if (reply.IsSuccessStatusCode)
        {
            return (reply.StatusCode, body);
        }

        Assert.Equal("application/problem+json", reply.Content.Headers.ContentType?.MediaType);
        return (reply.StatusCode, JsonElement.Parse(body).GetProperty("detail").GetString()!);
    }

    /// <summary>Sends a request that must succeed.</summary>
    public async Task<JsonElement> CallAsync(string method, string route, object? body = null, HttpClient? client = null)
    {
        (HttpStatusCode status, string reply) = await SendAsync(method, route, body is null ? null : JsonSerializer.Serialize(body, JsonSerializerOptions.Web), client);
        Assert.True((int)status < 300, $"{(int)status}: {reply}");
        return JsonElement.Parse(reply.Length > 0 ? reply : "null");
    }

    /// <summary>Sends a request that must be refused with the status and the cause.</summary>
    public async Task RefusesAsync(int status, string cause, string method, string route, object? body = null, HttpClient? client = null)
    {
        (HttpStatusCode given, string detail) = await SendAsync(method, route, body is null ? null : JsonSerializer.Serialize(body, JsonSerializerOptions.Web), client);
        Assert.Contains(cause, detail);
        Assert.Equal(status, (int)given);
    }

    public async Task PostReadingAsync(string node, string time, double mw) => (await Client.PostAsJsonAsync("readings", new[] { new { node, time, mw } })).EnsureSuccessStatusCode();

    /// <summary>Waits until the node's observation of that half-hour has the value.</summary>
    public Task ShowsAsync(string node, string time, string field, double mw) => Eventually.Holds(async () =>
    {
        JsonElement point = Assert.Single(await PointsAsync($"nodes/{node}/observations?from={time}&to={time.Replace("Z", ":01Z")}"));
        Assert.Equal(mw, point.Number(field), 1e-6);
    });

    /// <summary>Kills the process outright, as SIGKILL does.</summary>
    public void Dispose()
    {
        process?.Kill();
        process?.WaitForExit();
        Client.Dispose();
    }

    /// <summary>Spares a process.</summary>
    private static async Task<string> StoreKeyAsync(string data)
    {
        using var database = new Database(data);
        return await new KeyStore(database).AddAsync(new KeyHolder($"{Guid.NewGuid()}", "admin"), DateTimeOffset.UtcNow);
    }

    private static Process Start(string[] arguments, Dictionary<string, string>? settings = null)
    {
        var start = new ProcessStartInfo("dotnet", [Program, .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true };

        // A reserve is then set only when a test asks for one.
        start.Environment["Twin__DailyReserve"] = "false";
        QuickStart.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        if (PostgresServer.IsForEveryTest && arguments.SkipWhile(argument => argument != "--data").ElementAtOrDefault(1) is { } data)
        {
            start.Environment["Cluster__Postgres"] = Databases.GetOrAdd(data, _ => Task.Run(PostgresServer.NewDatabaseAsync)).Result;
            start.Environment["Cluster__Port"] = $"{10_000 + ((uint)data.GetHashCode(StringComparison.Ordinal) % 5000)}";
        }

        foreach ((string name, string value) in settings ?? [])
        {
            start.Environment[name.Contains('_') ? name : $"Twin__{name}"] = value;
        }

        return Process.Start(start)!;
    }

    /// <summary>The host's own build, with its page and settings, and not the copy beside the tests.</summary>
    public static string Program => Path.Combine(AppContext.BaseDirectory.Replace(Path.Combine("tests", "Twin.Host.Tests"), Path.Combine("src", "Twin.Host")), "twin.dll");
}

internal static class JsonValues
{
    /// <summary>NaN for null.</summary>
    public static double Number(this JsonElement element, string name) => element.GetProperty(name) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : double.NaN;

    public static JsonElement[] List(this JsonElement element, string name) => [.. element.GetProperty(name).EnumerateArray()];

    public static string? Text(this JsonElement element, string name) => element.GetProperty(name).GetString();
}

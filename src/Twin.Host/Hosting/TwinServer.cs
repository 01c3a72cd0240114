using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Orleans.Dashboard;

namespace Twin.Host;

/// <param name="Urls">Null takes the configured addresses, or the default.</param>
/// <param name="Replay">Null runs on real time.</param>
/// <param name="IsDemo">The data is simulated, no key is needed, and only loopback is allowed.</param>
internal sealed record ServerPlan(Database Database, string? Urls, Replay? Replay, bool IsDemo)
{
    public TwinSettings Settings { get; init; } = new(folder: null);

    public bool OpenBrowser { get; init; }

    /// <summary>For a program that hosts the twin in its own process.</summary>
    public Action<IServiceProvider>? Built { get; init; }
}

/// <summary>The twin with its API, hub and page.</summary>
internal static class TwinServer
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    /// <summary>A day of the demo passes in minutes, so it would soon fill a disk with the usual year of past runs.</summary>
    private const int DemoKeepsForecastsDays = 8;

    public static async Task RunAsync(ServerPlan plan, CancellationToken cancel)
    {
        await using WebApplication app = Build(plan);
        plan.Built?.Invoke(app.Services);
        try
        {
            await app.StartAsync(cancel);
        }
        catch (Exception e) when (e is IOException or SocketException or InvalidOperationException)
        {
            await app.StopAsync(CancellationToken.None);
            throw new InputException(e.Message.Contains("HTTPS", StringComparison.Ordinal) ? "an https address needs the setting Security:Certificate" : $"cannot listen: {e.Message} Choose another address with --urls{(plan.Database.Engine.IsShared ? ", or another Cluster:Port" : "")}.", e);
        }

        plan.Settings.Unknown.ToList().ForEach(path => Console.Error.WriteLine($"{path} is not a setting, and is ignored."));
        Console.Error.WriteLine($"Listening on {string.Join(", ", app.Urls)}");
        if (app.Urls.Any(url => new Uri(url) is { Scheme: "http", IsLoopback: false }))
        {
            Console.Error.WriteLine("Keys will cross the network unencrypted, unless a proxy in front ends TLS. Use an https address with Security:Certificate.");
        }

        var driver = app.Services.GetRequiredService<TwinDriver>();
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancel, app.Lifetime.ApplicationStopping);
        try
        {
            await driver.LoadAsync(stopping.Token).WaitAsync(stopping.Token);
            Console.Error.WriteLine($"Ready: open {app.Urls.First()}{(plan.IsDemo ? " (simulated measurements)" : "")}");
            if (plan.OpenBrowser)
            {
                OpenBrowser(app.Urls.First());
            }

            await driver.RunAsync(stopping.Token);
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            Console.Error.WriteLine("Stopping.");
        }
        finally
        {
            await app.StopAsync(CancellationToken.None);
        }
    }

    private static WebApplication Build(ServerPlan plan)
    {
        WebApplicationBuilder builder = WebApplication.CreateBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseUrls(CheckedUrls(plan.Urls ?? plan.Settings.Configuration["urls"] ?? builder.Configuration["urls"] ?? DefaultUrl, plan.IsDemo));
        HttpsConnectionAdapterOptions? tls = Certificates.Load(plan.Settings);
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, ApiLimits.BodyBytes);
            kestrel.ConfigureHttpsDefaults(https => (https.ServerCertificate, https.ServerCertificateChain) = (tls?.ServerCertificate, tls?.ServerCertificateChain));
        });

        // The dashboard's own view of the log would pass by the hiding of secrets.
        builder.AddTwinSilo(plan.Settings, plan.Database, plan.Replay?.Time ?? TimeProvider.System, more: silo => silo.AddDashboard(dashboard => (dashboard.HideTrace, dashboard.CounterUpdateIntervalMs) = (true, 5000)));
        builder.Services.AddSingleton(plan).AddSingleton<TwinDriver>().AddSingleton<FolderFiles>().AddFeeds(plan.Settings.Feeds).AddObservability(builder.Configuration);
        builder.Services.AddTwinSecurity(plan.Settings.Security).AddTwinApi().AddLiveUpdates();
        if (plan.IsDemo)
        {
            // Endpoints in the settings would override the checked addresses.
            builder.WebHost.PreferHostingUrls(true);
            builder.Services.PostConfigure<TwinOptions>(options => options.KeepForecastsDays = DemoKeepsForecastsDays);
        }

        WebApplication app = builder.Build();
        app.UseProblemReplies();
        app.UseBrowserGuards(plan.IsDemo, app.Services.GetRequiredService<Microsoft.Extensions.Options.IOptions<TwinOptions>>().Value.TileUrl);
        app.UseDefaultFiles().UseStaticFiles();
        app.UseRouting();
        app.UseAuthentication().Use(RateLimits.LimitAsync).Use(AuditTrail.RecordAsync).UseAuthorization();
        app.MapTwinApi();
        app.MapHub<LiveHub>("/hubs/live", hub => hub.CloseOnAuthenticationExpiration = true).RequireAuthorization(Permission.Connect);
        app.MapOrleansDashboard(Observability.OrleansPath).RequireAuthorization(Permission.Administer).ExcludeFromDescription();
        return app;
    }

    internal static string[] CheckedUrls(string urls, bool loopbackOnly) =>
        urls.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) is { Length: > 0 } list
            ? Array.ConvertAll(list, url => CheckedUrl(url, loopbackOnly))
            : throw new InputException("--urls is empty");

    private static string CheckedUrl(string url, bool loopbackOnly)
    {
        // Kestrel takes any other host name, or a mistyped port, to mean every interface.
        if (!Uri.TryCreate(url.Replace("://*", "://0.0.0.0").Replace("://+", "://0.0.0.0"), UriKind.Absolute, out Uri? parsed)
            || parsed.Scheme is not ("http" or "https")
            || !(parsed.Host == "localhost" || IPAddress.TryParse(parsed.Host, out _)))
        {
            throw new InputException($"--urls {InputException.Quote(url)} is not an address such as {DefaultUrl}, with an IP address or localhost");
        }

        return !loopbackOnly ? url
            : parsed.IsLoopback ? parsed.GetLeftPart(UriPartial.Authority)
            : throw new InputException($"the demo needs no key, so it listens on loopback only, not on {parsed.Host}; use twin serve");
    }

    private static void OpenBrowser(string url)
    {
        bool hasScreen = !OperatingSystem.IsLinux() || (Environment.GetEnvironmentVariable("DISPLAY") ?? Environment.GetEnvironmentVariable("WAYLAND_DISPLAY")) is not null;
        if (!hasScreen || Console.IsErrorRedirected)
        {
            return;
        }

        try
        {
            Process.Start(new ProcessStartInfo(url) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            Console.Error.WriteLine("No browser could be started; open the address yourself.");
        }
    }
}

using System.Collections.Concurrent;
using Microsoft.Playwright;
using Twin.Tests;

namespace Twin.Host.Tests;

/// <summary>A real Chromium at laptop size, found on the path or named by <c>TWIN_BROWSER</c>.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    private static readonly string[] Programs = ["chromium", "chromium-browser", "google-chrome", "chrome.exe", "msedge.exe"];

    public IPage Page => page;

    /// <summary>Script errors, and requests to anything but the twin.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    /// <summary>Skips the test where there is no browser.</summary>
    public static string Find()
    {
        string? program = Environment.GetEnvironmentVariable("TWIN_BROWSER") ?? Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator)
            .SelectMany(folder => Programs.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        TestEnvironment.Require(program is not null, "needs Chromium on the path, or TWIN_BROWSER");
        return program!;
    }

    public static async Task<Browser> OpenAsync(string program, string url)
    {
        IPlaywright playwright = await Playwright.CreateAsync();
        IBrowser chromium = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = ["--enable-unsafe-swiftshader", "--disable-quic"] });
        var browser = new Browser(playwright, chromium, await chromium.NewPageAsync(new() { ViewportSize = new() { Width = 1366, Height = 768 } }));
        Assertions.SetDefaultExpectTimeout(90_000);
        browser.Page.SetDefaultTimeout(90_000);
        browser.Page.PageError += (_, error) => browser.Faults.Enqueue(error);
        browser.Page.Request += (_, request) =>
        {
            if (request.Url.StartsWith("http", StringComparison.Ordinal) && !new Uri(request.Url).IsLoopback)
            {
                browser.Faults.Enqueue(request.Url);
            }
        };
        await browser.Page.GotoAsync(url);
        return browser;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}

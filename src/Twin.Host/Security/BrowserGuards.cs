using System.Net;

namespace Twin.Host;

/// <summary>Keeps other web pages from using the twin through a user's browser.</summary>
internal static class BrowserGuards
{
    /// <param name="keyless">With no key to ask for, the request itself must show that it is from this machine's own page.</param>
    /// <param name="tileUrl">The one other place from which the page may load anything; empty for none.</param>
    public static void UseBrowserGuards(this WebApplication app, bool keyless, string tileUrl) => app.Use((context, next) =>
    {
        string tiles = string.Join('/', tileUrl.Split('/').Take(3));
        string policy = $"default-src 'self'; connect-src 'self' {tiles}; img-src 'self' data: blob: {tiles}; style-src 'self' 'unsafe-inline'; worker-src 'self' blob:; object-src 'none'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
        context.Response.Headers.XContentTypeOptions = "nosniff";
        context.Response.Headers["Referrer-Policy"] = "no-referrer";

        context.Response.Headers.StrictTransportSecurity = context.Request.IsHttps && !IsLoopback(context.Request) ? "max-age=31536000" : null;

        // The API reference starts from a script in its page.
        context.Response.Headers.ContentSecurityPolicy = context.Request.Path.StartsWithSegments(TwinApi.ReferencePath)
            ? $"{policy}; script-src 'self' 'unsafe-inline' 'unsafe-eval'"
            : policy;
        return keyless && !IsFromThisMachine(context.Request)
            ? Problems.WriteAsync(context, StatusCodes.Status403Forbidden, "the demo answers only its own page, at localhost or a loopback address")
            : next(context);
    });

    private static bool IsLoopback(HttpRequest request) => request.Host.Host == "localhost" || (IPAddress.TryParse(request.Host.Host, out IPAddress? address) && IPAddress.IsLoopback(address));

    private static bool IsFromThisMachine(HttpRequest request) =>
        IsLoopback(request)
        && request.Headers.Origin.All(origin => origin == $"{request.Scheme}://{request.Host}")

        // An image or a script on another page sends no origin. Only a link to the page itself may come from elsewhere.
        && (request.Headers["Sec-Fetch-Site"].All(site => site is "same-origin" or "none") || !request.Path.StartsWithSegments(TwinApi.Root));
}

using System.Text;
using Microsoft.AspNetCore.Authorization;

namespace Twin.Host;

/// <summary>Records each request that changes something, or is refused the right to, before it is answered.</summary>
internal static partial class AuditTrail
{
    private const int LongestDetail = 2000;

    /// <summary>Measurements keep a history of their own, and would drown the rest. The last is only a question.</summary>
    private static readonly string[] Routine = ["readings", "samples", "weather", "meters", "system/values", "system/segments", "flexibility"];

    public static string Start(string text) => text.Length > LongestDetail ? $"{text[..LongestDetail]}..." : text;

    /// <summary>For a command that changes the database itself.</summary>
    public static Task RecordCommandAsync(Database database, string command) => new AuditStore(database).AddAsync(new AuditEntry(TimeProvider.System.GetUtcNow(), "the command line", Start($"twin {command}")));

    /// <summary>Goes between authentication and authorisation.</summary>
    public static async Task RecordAsync(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        if (!HttpMethods.IsGet(request.Method) && context.User.Identity?.Name is { } holder && request.Path.StartsWithSegments(TwinApi.Root, out PathString route)
            && context.GetEndpoint()?.Metadata.GetMetadata<IAuthorizeData>() is not null)
        {
            bool isRoutine = Routine.Contains(route.Value!.Trim('/'), StringComparer.OrdinalIgnoreCase);
            string? detail = isRoutine || route.StartsWithSegments("/providers") || route.StartsWithSegments("/units") || !request.HasJsonContentType() || request.ContentLength > ApiLimits.BodyBytes || route.StartsWithSegments("/imports")
                ? null : await PeekAsync(request);
            context.Response.OnStarting(async () =>
            {
                int status = context.Response.StatusCode;
                if (status == StatusCodes.Status403Forbidden || (!isRoutine && status is < 400 or >= 500))
                {
                    await AddAsync(context, new AuditEntry(
                        TimeProvider.System.GetUtcNow(), holder, Start($"{request.Method} {request.Path}{request.QueryString}"), status, context.Connection.RemoteIpAddress?.ToString(), detail));
                }
            });
        }

        await next(context);
    }

    private static async Task<string> PeekAsync(HttpRequest request)
    {
        request.EnableBuffering();
        var start = new byte[LongestDetail + 1];
        int length = await request.Body.ReadAtLeastAsync(start, start.Length, throwOnEndOfStream: false);
        request.Body.Position = 0;
        return Start(Encoding.UTF8.GetString(start, 0, length));
    }

    /// <summary>The change has been made by now, so a record that cannot be stored goes to the log.</summary>
    private static async Task AddAsync(HttpContext context, AuditEntry entry)
    {
        try
        {
            await context.RequestServices.GetRequiredService<AuditStore>().AddAsync(entry);
        }
        catch (StorageException e)
        {
            ILogger logger = context.RequestServices.GetRequiredService<ILogger<AuditStore>>();
            LogUnrecorded(logger, entry.By, entry.Action, entry.Status, e.Message);
        }
    }

    [LoggerMessage(LogLevel.Error, "The audit log lacks that {By} sent {Action} and got {Status}: {Cause}")]
    private static partial void LogUnrecorded(ILogger logger, string by, string action, int? status, string cause);
}

using System.Text.Json;

namespace Twin.Host;

/// <summary>A refusal whose status is not 400.</summary>
internal sealed class StatusException(int status, string message) : InputException(message)
{
    public int Status => status;

    public static StatusException NotFound(string message) => new(StatusCodes.Status404NotFound, message);
}

/// <summary>Turns every refusal into problem details whose <c>detail</c> names the item and the cause.</summary>
internal static partial class Problems
{
    public static Task WriteAsync(HttpContext context, int status, string detail) => TypedResults.Problem(detail, statusCode: status).ExecuteAsync(context);

    public static void UseProblemReplies(this WebApplication app)
    {
        app.UseStatusCodePages(pages => WriteAsync(pages.HttpContext, pages.HttpContext.Response.StatusCode, pages.HttpContext.Response.StatusCode switch
        {
            StatusCodes.Status404NotFound => $"there is nothing at this address; the routes are listed at {TwinApi.ReferencePath}",
            StatusCodes.Status405MethodNotAllowed => $"this address does not take {pages.HttpContext.Request.Method}",
            StatusCodes.Status413PayloadTooLarge => TooLarge,
            StatusCodes.Status415UnsupportedMediaType => "send the body as application/json",
            _ => "the request was refused",
        }));
        app.Use(async (context, next) =>
        {
            try
            {
                await next(context);
            }
            catch (Exception e) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
            {
                (int status, string detail) = Explain(e);
                if (status >= StatusCodes.Status500InternalServerError)
                {
                    LogFailed(app.Logger, status == StatusCodes.Status503ServiceUnavailable ? null : e, context.GetEndpoint()?.DisplayName, e.Message);
                }

                await WriteAsync(context, status, detail);
            }
        });
    }

    /// <summary>Reads each item of a request's list, naming the first that is refused.</summary>
    public static List<TResult> Each<TItem, TResult>(string what, IReadOnlyList<TItem?>? items, Func<TItem, TResult> read)
    {
        if (items is null || items.Count > ApiLimits.ItemsInARequest)
        {
            throw items is null
                ? new InputException($"the list of {what} is missing")
                : new StatusException(StatusCodes.Status413PayloadTooLarge, $"{items.Count:N0} {what} are over the limit of {ApiLimits.ItemsInARequest:N0} in one request");
        }

        List<TResult> results = new(items.Count);
        try
        {
            results.AddRange(items.Select(item => read(item ?? throw new InputException("it is null"))));
            return results;
        }
        catch (InputException e)
        {
            throw new InputException($"{what}[{results.Count}]: {e.Message}; nothing was stored", e);
        }
    }

    public static InputException Missing(string field) => new($"{field} is missing");

    public static string Explain(JsonException e) => e.Message.Contains("could not be mapped", StringComparison.Ordinal)
        ? $"{e.Path} is not a known field"
        : e.Message.Contains("could not be converted", StringComparison.Ordinal)
            ? $"the JSON value at {e.Path} has the wrong type; see {TwinApi.ReferencePath} for the shape of the body"
            : $"the body is not valid JSON at {e.Path}, line {e.LineNumber + 1}: {e.Message.Split(" Path:")[0].Split(" LineNumber:")[0]}";

    private static string TooLarge => $"the body is over the limit of {ApiLimits.BodyBytes >> 20} MiB";

    private static (int Status, string Detail) Explain(Exception e) => e switch
    {
        StatusException refusal => (refusal.Status, refusal.Message),
        ConflictException => (StatusCodes.Status409Conflict, e.Message),
        UnmodelledException => (StatusCodes.Status422UnprocessableEntity, e.Message),
        InputException => (StatusCodes.Status400BadRequest, e.Message),
        BadHttpRequestException { InnerException: JsonException json } => (StatusCodes.Status400BadRequest, Explain(json)),
        BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } => (StatusCodes.Status413PayloadTooLarge, TooLarge),
        BadHttpRequestException bad => (bad.StatusCode, bad.Message.StartsWith("Implicit body", StringComparison.Ordinal) ? "the request has no body" : bad.Message),
        StorageException => (StatusCodes.Status503ServiceUnavailable, $"{e.Message}; it is safe to send the request again"),
        TimeoutException or OperationCanceledException or StaleWriteException or OrleansException =>
            (StatusCodes.Status503ServiceUnavailable, "the twin could not complete the request; it is safe to send it again"),
        _ => (StatusCodes.Status500InternalServerError, "the twin failed; its log has the cause"),
    };

    [LoggerMessage(LogLevel.Error, "{Endpoint} failed: {Cause}")]
    private static partial void LogFailed(ILogger logger, Exception? exception, string? endpoint, string cause);
}

using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace Twin.Host;

/// <summary>Writes each entry on one line, without any meter number, API key or secret of the settings, whoever logged it.</summary>
internal sealed partial class GuardedLog(TwinSettings settings) : ConsoleFormatter(FormatterName), IDisposable
{
    public const string FormatterName = "guarded";

    private static readonly string[] Levels = ["trce", "dbug", "info", "warn", "fail", "crit"];

    private static readonly MemoryCacheEntryOptions Quiet = new() { Size = 1, AbsoluteExpirationRelativeToNow = TimeSpan.FromSeconds(30) };
    private readonly string[] secrets = [.. settings.Secrets.Where(secret => secret.Length > 0).SelectMany(secret => new[] { secret, Uri.EscapeDataString(secret) })];

    /// <summary>During an outage, each loop would otherwise repeat its warning several times a second.</summary>
    private readonly MemoryCache warned = new(new MemoryCacheOptions { SizeLimit = 1000 });

    public void Dispose() => warned.Dispose();

    public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        string text = secrets.Aggregate($"{logEntry.Formatter(logEntry.State, logEntry.Exception)} {logEntry.Exception}", (line, secret) => line.Replace(secret, "[secret]", StringComparison.Ordinal));

        // Orleans reports as faults the calls that it cancels itself on stopping.
        bool isCancelled = logEntry.Exception is OperationCanceledException && logEntry.Category.StartsWith("Orleans.", StringComparison.Ordinal) && logEntry.LogLevel == LogLevel.Error;
        if (isCancelled || (logEntry.LogLevel == LogLevel.Warning && (warned.TryGetValue(text, out _) || !warned.Set(text, true, Quiet))))
        {
            return;
        }

        textWriter.WriteLine($"{TimeProvider.System.GetUtcNow():yyyy-MM-dd HH:mm:ss} {Levels[(int)logEntry.LogLevel]}: {logEntry.Category} {MeterNumbers.Hidden(Token().Replace(text, "[secret]")).ReplaceLineEndings(" ").TrimEnd()}");
    }

    [System.Text.RegularExpressions.GeneratedRegex(@"(?<=access_token=)[^&\s]+|twin_[A-Za-z0-9_-]{43}")]
    private static partial System.Text.RegularExpressions.Regex Token();
}

using Microsoft.Extensions.Options;
using Twin.Models;

namespace Twin.Host;

/// <summary>Raises the alarm for a run that did not happen. It calls no grain, so it still works when the schedule is stuck.</summary>
internal sealed partial class RunAlarms(ServerPlan plan, TwinDriver driver, NetworkStore networks, ReserveRecords reserves, TwinClock clock, IOptions<TwinOptions> options, ILogger<RunAlarms> logger) : BackgroundService
{
    /// <summary>In plain words; null where every run that is due has been made.</summary>
    public string? Current { get; private set; }

    /// <summary>A run has the half-hour in which it falls due to finish in.</summary>
    public static string? OfForecast(HalfHour? lastIssued, HalfHour now, TwinOptions options) =>
        options.LastRunDue(now - 1) is var due && lastIssued < due ? $"The forecast run of {due} has not been made" : null;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(2));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            // A replay's clock runs ahead of what is done in the background.
            string[] alarms = !driver.IsReady || plan.Replay?.IsRunning == true ? [] : [.. new[] { OfForecast(driver.LastRun?.Issued, clock.Current, options.Value), await OfReserveAsync() }.OfType<string>()];
            (string? before, Current) = (Current, alarms.Length == 0 ? null : string.Join(". ", alarms));
            Telemetry.Alarms.Record(alarms.Length);
            if (Current is not null && Current != before)
            {
                LogAlarm(Current);
            }
        }
    }

    private async Task<string?> OfReserveAsync()
    {
        try
        {
            (_, Network network, LocalCalendar calendar) = await networks.CurrentAsync();
            DateOnly due = new ReserveSchedule(calendar).LastDue(clock.Current - 1);
            return options.Value.DailyReserve && !plan.IsDemo && network.Nodes.FirstOrDefault(node => node.Kind == NodeKind.System) is { } system
                && !await reserves.IsLocalAsync(system) && await reserves.RunsAsync(system.Id, due, due, []) is [] ? $"The reserve for {due:O} has not been set" : null;
        }
        catch (StorageException)
        {
            // The database has a check of its own.
            return null;
        }
    }

    [LoggerMessage(LogLevel.Error, "Alarm: {Alarm}")]
    private partial void LogAlarm(string alarm);
}

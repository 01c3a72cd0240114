namespace Twin.Host;

/// <summary>The twin as a whole.</summary>
/// <param name="Now">The start of the half-hour in progress, by the twin's clock.</param>
/// <param name="Simulated">True where the measurements are not real.</param>
/// <param name="Speed">How many times faster than real time a replay runs; 0 where it is held or has ended; null on real time.</param>
/// <param name="NetworkVersion">Rises with every change to the nodes.</param>
/// <param name="Alarm">Says which run is overdue; null where none is.</param>
internal sealed record TwinStatus(DateTime Now, string TimeZone, bool Ready, bool Simulated, double? Speed, long NetworkVersion, LastRun? LastRun, string? Alarm);

/// <param name="FailedNodes">How many nodes kept an earlier forecast.</param>
internal sealed record LastRun(DateTime Issued, int Nodes, int FailedNodes, double Seconds);

internal sealed class TwinStatusSource(ServerPlan plan, TwinDriver driver, TwinClock clock, NetworkStore networks, RunAlarms alarms)
{
    public async Task<TwinStatus> ReadAsync()
    {
        StoredNetwork stored = await networks.CurrentAsync();
        return new TwinStatus(
            Wire.Time(clock.Current),
            stored.Calendar.Zone.Id,
            driver.IsReady,
            plan.IsDemo,
            plan.Replay is { } replay ? (replay.IsRunning ? replay.Speed : 0) : null,
            stored.Version,
            driver.LastRun is { } run ? new LastRun(Wire.Time(run.Issued), run.Nodes, run.Failed.Length, Math.Round(run.Seconds, 3)) : null,
            alarms.Current);
    }
}

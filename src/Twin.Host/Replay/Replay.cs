using System.Security.Cryptography;
using System.Text;

namespace Twin.Host;

/// <summary>What a replay writes to, and where it finds the events that simulated homes respond to.</summary>
internal sealed record ReplayTargets(Intake Intake, FlexIntake Flex, EventStore Events);

/// <summary>Plays a feed into the twin half-hour by half-hour, with the clock, and stores how far it has come.</summary>
internal sealed class Replay
{
    private const string Setting = "replay";

    private readonly IMeasurementFeed feed;
    private readonly Settings settings;
    private readonly SteppedTime time;
    private readonly HalfHour start;
    private HalfHour? delivered;

    private Replay(IMeasurementFeed feed, Settings settings, HalfHour start, HalfHour? delivered, double speed)
    {
        (this.feed, this.settings, this.start, this.delivered, Speed) = (feed, settings, start, delivered, speed);
        time = new SteppedTime(HalfHour.Max(start, delivered ?? start));
    }

    public TimeProvider Time => time;

    public double Speed { get; }

    /// <summary>False where the clock is held, or the feed has no more.</summary>
    public bool IsRunning => Speed > 0 && delivered < feed.End;

    /// <summary>Continues a stored replay from where it stopped, or from <paramref name="start"/> if that is later.</summary>
    /// <exception cref="InputException">The stored replay is of another case, or already knows more than was known at the start.</exception>
    public static async Task<Replay> ResumeAsync(IMeasurementFeed feed, HalfHour start, double speed, Settings settings)
    {
        Position? stored = await settings.ReadAsync<Position>(Setting);
        if (stored is not null && stored.Source != Identify(feed))
        {
            throw new InputException("the data folder holds a replay of another case; give a new --data folder");
        }

        if (stored is not null && stored.Start != start.Index && start.Index < stored.Delivered)
        {
            throw new InputException(
                $"the replay in the data folder began at {new HalfHour(stored.Start)} and has reached {new HalfHour(stored.Delivered)}, so it cannot go back to {start}; give a new --data folder");
        }

        return new Replay(feed, settings, start, stored is null ? null : new HalfHour(stored.Delivered), speed);
    }

    /// <summary>Stores what was known at the start, unless an earlier run did.</summary>
    public async Task LoadAsync(ReplayTargets twin)
    {
        if (delivered is null)
        {
            await twin.Intake.ChangeNetworkAsync(network => network.With(feed.Network.Nodes), feed.Calendar);
        }

        if (!(delivered >= start))
        {
            await DeliverAsync(twin, start);
        }
    }

    public Task StepAsync(ReplayTargets twin) => DeliverAsync(twin, delivered!.Value + 1);

    private static string Identify(IMeasurementFeed feed) =>
        Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', feed.Network.Nodes.Select(node => node.Id)))));

    /// <summary>The position is stored last: after a crash the step is delivered again, which changes nothing.</summary>
    private async Task DeliverAsync(ReplayTargets twin, HalfHour now)
    {
        Delivery delivery = feed.KnownSince(delivered, now, await twin.Events.DuringAsync(new HalfHourRange((delivered ?? now).PlusDays(-1), now)));
        await twin.Intake.AddWeatherAsync(delivery.Weather);
        await twin.Intake.AddReadingsAsync(delivery.Readings, skipUnknownNodes: true);
        await twin.Intake.AddSystemAsync(delivery.System);
        await twin.Flex.AddFromFeedAsync(delivery.Flex);
        await settings.WriteAsync(Setting, new Position(Identify(feed), start.Index, now.Index));
        delivered = now;
        time.Set(now);
    }

    private sealed record Position(string Source, int Start, int Delivered);
}

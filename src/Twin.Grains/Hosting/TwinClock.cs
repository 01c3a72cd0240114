using Twin.Domain;

namespace Twin.Grains;

/// <summary>The time in the network, which a replay or the demo sets. Orleans' own timers stay on real time.</summary>
internal sealed class TwinClock(TimeProvider time)
{
    public DateTimeOffset Now => time.GetUtcNow();

    /// <summary>The half-hour in progress.</summary>
    public HalfHour Current => HalfHour.Containing(Now);
}

/// <summary>A clock that moves only when it is set.</summary>
internal sealed class SteppedTime(HalfHour start) : TimeProvider
{
    private volatile int index = start.Index;

    public void Set(HalfHour now) => index = now.Index;

    public override DateTimeOffset GetUtcNow() => new HalfHour(index).Start;
}

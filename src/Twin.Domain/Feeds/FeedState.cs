namespace Twin.Domain;

/// <summary>How far one thing that a feed fetches has come. It is stored only after the data that it counts.</summary>
internal sealed record FeedCursor
{
    /// <summary>The time of the newest data that is stored.</summary>
    public DateTimeOffset? Newest { get; init; }

    /// <summary>Where the next window starts, when those since <see cref="Newest"/> were empty.</summary>
    public DateTimeOffset? SearchedUntil { get; init; }

    /// <summary>How many times the window has been halved, after replies that were too slow or too large.</summary>
    public int Halvings { get; init; }

    /// <summary>Windows that were empty, which are asked for again in case the service was at fault.</summary>
    public FeedGap[] Gaps { get; init; } = [];

    /// <summary>A mark of each reply or file that has been taken in, by name, to tell a repeat.</summary>
    public Dictionary<string, string> Seen { get; init; } = [];
}

internal sealed record FeedGap(DateTimeOffset From, DateTimeOffset To, DateTimeOffset Due, int Tries);

/// <summary>One thing that a feed fetches, such as a measurement or a site's forecast.</summary>
/// <param name="Key">Never shown, as it may hold a meter number.</param>
/// <param name="Started">When it was first seen. Like <see cref="Due"/>, it is by the twin's clock.</param>
internal sealed record FeedItemState(string Key, DateTimeOffset Started)
{
    public FeedCursor Cursor { get; init; } = new();

    public DateTimeOffset Due { get; init; }

    public string Label { get; init; } = "";

    /// <summary>Those whose forecasts depend on it.</summary>
    public string[] Nodes { get; init; } = [];

    public string? Site { get; init; }

    /// <summary>Null where silence is no fault.</summary>
    public TimeSpan? StaleAfter { get; init; }

    /// <summary>In a row.</summary>
    public int Failures { get; init; }

    /// <summary>By the real clock.</summary>
    public DateTimeOffset RetryAt { get; init; }

    public string? Fault { get; init; }

    public bool IsStale(DateTimeOffset now) => now - (Cursor.Newest ?? Started) > StaleAfter;
}

/// <summary>A feed as a whole. Its times are by the real clock.</summary>
internal sealed record FeedState
{
    public long Calls { get; init; }

    public long Errors { get; init; }

    /// <summary>The UTC day that <see cref="CallsToday"/> counts.</summary>
    public DateOnly Day { get; init; }

    /// <summary>As the service weighs them.</summary>
    public double CallsToday { get; init; }

    public DateTimeOffset? LastSuccess { get; init; }

    public DateTimeOffset? LastErrorAt { get; init; }

    public string? LastError { get; init; }

    /// <summary>How many calls in a row have found the service itself at fault.</summary>
    public int Outages { get; init; }

    public DateTimeOffset PausedUntil { get; init; }
}

using System.ComponentModel.DataAnnotations;
using Twin.Domain;

namespace Twin.Grains;

/// <summary>An outside source that the twin keeps itself current from.</summary>
internal interface IFeed
{
    /// <summary>It is stored with the cursors: never change one.</summary>
    string Name { get; }

    FeedLimits Limits { get; }

    /// <summary>What there is to fetch, as the network and the mapping now stand.</summary>
    Task<IReadOnlyList<FeedItem>> ItemsAsync();
}

/// <summary>One thing to fetch, with a cursor of its own.</summary>
/// <param name="Label">What users are shown.</param>
/// <param name="PollAsync">Makes one step and stores its data. It throws an <see cref="InputException"/> for a bad reply, and may be run again.</param>
internal sealed record FeedItem(string Key, string Label, Func<FeedPoll, Task<FeedStep>> PollAsync)
{
    public string[] Nodes { get; init; } = [];

    public string? Site { get; init; }

    /// <summary>Null where silence is no fault.</summary>
    public TimeSpan? StaleAfter { get; init; }
}

/// <param name="Now">By the twin's clock.</param>
internal sealed record FeedPoll(FeedCursor Cursor, DateTimeOffset Now, FeedHttp Http)
{
    /// <summary>The next whole multiple of the interval.</summary>
    public DateTimeOffset Next(TimeSpan interval) => new(((Now.UtcTicks / interval.Ticks) + 1) * interval.Ticks, TimeSpan.Zero);
}

/// <param name="Fault">What was wrong with a part that did not hold up the rest.</param>
internal sealed record FeedStep(FeedCursor Cursor, DateTimeOffset Due, string? Fault = null);

/// <summary>The settings that every feed has.</summary>
internal class FeedLimits
{
    [Range(0.01, 3600)]
    public double TimeoutSeconds { get; set; } = 60;

    /// <summary>The wait after a first failure. It doubles with each further one, to half an hour.</summary>
    [Range(0.01, 1800)]
    public double RetrySeconds { get; set; } = 15;

    [Range(0.01, 1e6)]
    public double CallsPerMinute { get; set; } = 60;

    [Range(1, int.MaxValue)]
    public int CallsPerDay { get; set; } = int.MaxValue;

    [Range(1, 1024)]
    public int LargestReplyMb { get; set; } = 32;
}

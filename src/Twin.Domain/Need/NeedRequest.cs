namespace Twin.Domain;

/// <summary>What a study of within-day flexibility need is asked.</summary>
internal sealed record NeedRequest(string Node)
{
    public const int MostScenarios = 150;

    /// <summary>Measures the days as they were, with no models.</summary>
    public bool Observed { get; init; }

    public DateOnly? From { get; init; }

    public DateOnly? To { get; init; }

    /// <summary>None is today; <c>all</c> is every one that is known.</summary>
    public string[] Pathways { get; init; } = [];

    public int[] Years { get; init; } = [];

    /// <summary>The local half-hour at which a day starts.</summary>
    public int CutOff { get; init; }

    /// <summary>The node's share of the nation's new heat pumps and EVs. Null takes its share of the peak.</summary>
    public double? Share { get; init; }

    public double? BatteryMw { get; init; }

    public double? BatteryMwh { get; init; }

    public string? LinkNode { get; init; }

    public double? LinkMw { get; init; }

    /// <summary>A local time such as 05:00, as a half-hour of the day.</summary>
    public static int ParseCutOff(string text) => TimeOnly.TryParseExact(text, ["H:mm", "HH:mm"], out TimeOnly time) && time.Minute % 30 == 0
        ? (2 * time.Hour) + (time.Minute / 30)
        : throw new InputException($"the cut-off {InputException.Quote(text)} is not a time on the hour or half-hour, such as 05:00");

    /// <param name="hasOtherRegion">The far end of the link is given some other way than as a node.</param>
    /// <exception cref="InputException">The terms do not go together.</exception>
    public NeedRequest Checked(bool hasOtherRegion = false) =>
        To < From ? throw new InputException($"to ({To:O}) is before from ({From:O})")
        : From?.Year is < 1971 or > 2098 || To?.Year is < 1971 or > 2098 ? throw new InputException("from and to must be in the years 1971 to 2098")
        : !Observed && (From ?? To) is not null ? throw new InputException("from and to choose the days of an observed study; a rescaled one uses all the history")
        : Observed && Pathways.Length + Years.Length > 0 ? throw new InputException("an observed study takes no pathway or year")
        : Pathways.Length == 0 != (Years.Length == 0) ? throw new InputException("a pathway and a year go together: give both or neither")
        : (long)Pathways.Length * Years.Length > MostScenarios ? throw new InputException($"a study may have {MostScenarios} pathway-years")
        : BatteryMw is null != BatteryMwh is null ? throw new InputException("a battery needs both its MW and its MWh")
        : (LinkNode is not null || hasOtherRegion) != LinkMw is not null ? throw new InputException("a link needs both its MW and the region at its far end")
        : LinkNode == Node ? throw new InputException("a link needs another node at its far end")
        : new[] { BatteryMw, BatteryMwh, LinkMw }.Any(size => size is not (null or (> 0 and <= 1e7))) ? throw new InputException("a battery's or a link's size must be over 0 and at most 10,000,000")
        : Share is not (null or (>= 0 and <= 1)) ? throw new InputException($"the share must be from 0 to 1, not {Share}")
        : this;
}

internal enum JobState
{
    Running,
    Done,
    Failed,
    Cancelled,
}

/// <summary>A study in the live twin.</summary>
/// <param name="Until">The end of the history that it reads, so that a resumed job finds its earlier fits.</param>
internal sealed record NeedJob(string Id, string Owner, DateTimeOffset Created, HalfHour Until, NeedRequest Request)
{
    public JobState State { get; init; }

    /// <summary>From 0 to 1.</summary>
    public double Progress { get; init; }

    /// <summary>The step in hand, or why it failed.</summary>
    public string Detail { get; init; } = "Waiting";
}

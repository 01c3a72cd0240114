namespace Twin.Models;

/// <summary>The terms of the regression. Each is a difference from the unit's usual day, or from that day's weather.</summary>
internal enum BaselineTerm
{
    Timing,
    DayType,
    BroadDayType,
    Weekday,
    BroadWeekday,
    Recent,
    BroadRecent,
    LastDay,
    LastNight,
    Cold,
    RecentCold,
    Sun,
    RecentSun,
    Dark,
    RecentDark,
    Heat,
}

/// <summary>What is believed of each term before a unit's own history speaks, and how it is explained.</summary>
internal static class BaselineTerms
{
    public const int Count = (int)BaselineTerm.Heat + 1;

    /// <summary>By term: the coefficient of a typical home, and how far units differ from it.</summary>
    public static readonly (double Mean, double Spread)[] Priors =
    [
        (0.45, 0.15), (0.3, 0.12), (0.4, 0.12), (0.1, 0.12), (0.2, 0.12), (0, 0.12), (0.4, 0.12), (0.25, 0.12), (0.35, 0.12),
        (0.1, 0.5), (0, 0.3), (0, 2), (0, 1), (0.1, 0.3), (0, 0.2), (0, 0.5),
    ];

    /// <summary>Each part holds the terms after the last part's, up to its own last. The first also holds the usual day.</summary>
    public static readonly (BaselineTerm Last, string Name, string Meaning)[] Parts =
    [
        (BaselineTerm.Timing, "Your usual use", "What you used at this time of day over your last four weeks of days without an event. Later days count for more."),
        (BaselineTerm.BroadWeekday, "The day of the week", "How this day of the week, or a holiday, tends to differ for you."),
        (BaselineTerm.LastNight, "Your last few days", "If you have lately used more or less than usual, some of that is expected to carry on."),
        (BaselineTerm.RecentCold, "Heating", "How your use changes when it is colder or milder than it has been."),
        (BaselineTerm.RecentDark, "Daylight", "How your use changes on a duller or brighter day, through lights or solar panels."),
        (BaselineTerm.Heat, "Hot weather", "How your use changes when it is over 20°C."),
    ];
}

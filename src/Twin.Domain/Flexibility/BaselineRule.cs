namespace Twin.Domain;

/// <summary>The numbers are stored: never change one.</summary>
internal enum BaselineMethod
{
    /// <summary>Linear in the unit's last month and in the weather.</summary>
    Regression = 0,

    /// <summary>Elexon's average of recent like days.</summary>
    Bl01 = 1,

    /// <summary>The mean of the same day in each of the last four weeks.</summary>
    FourWeek = 2,

    /// <summary>The mean of like days in a fixed period, for scheduled services.</summary>
    Reference = 3,
}

/// <summary>How a portfolio's baselines are made.</summary>
internal sealed record BaselineRule(BaselineMethod Method)
{
    public const int LongestReferenceDays = 366;

    public static BaselineRule Default { get; } = new(BaselineMethod.Regression);

    /// <summary>Settlement adds BL01's in-day adjustment. A day-ahead baseline never holds it.</summary>
    public bool InDayAdjustment { get; init; }

    public DateOnly? ReferenceFrom { get; init; }

    /// <summary>Inclusive.</summary>
    public DateOnly? ReferenceTo { get; init; }

    /// <exception cref="InputException">The method needs a reference period and has no sound one.</exception>
    public BaselineRule Checked() => (Method, ReferenceFrom, ReferenceTo) switch
    {
        (not BaselineMethod.Reference, _, _) => this,
        (_, { } from, { } to) =>
            to < from ? throw new InputException($"the reference period ends on {to:O}, before it starts on {from:O}")
            : to.DayNumber - from.DayNumber >= LongestReferenceDays ? throw new InputException($"the reference period may be at most {LongestReferenceDays} days long")
            : from.Year < 1970 || to.Year > 2099 ? throw new InputException("the reference period is outside the years 1970 to 2099")
            : this,
        _ => throw new InputException("the reference method needs the first and the last day of its period"),
    };
}

namespace Twin.Domain;

/// <summary>What is wrong with a reading. The numbers are stored: never change one.</summary>
internal enum Fault : byte
{
    None = 0,

    /// <summary>A short excursion far from the readings on both sides.</summary>
    Spike = 1,

    /// <summary>Zero, or jitter around zero, where load was expected.</summary>
    Zero = 2,

    /// <summary>One value repeated where the load should have moved.</summary>
    Stuck = 3,

    /// <summary>A straight line, drawn across a gap by whoever stored the data.</summary>
    StraightLine = 4,

    /// <summary>The right size with the wrong sign.</summary>
    SignFlip = 5,

    /// <summary>A temporary shift of level, as switching causes.</summary>
    Step = 6,

    /// <summary>A step that a neighbour's opposite step confirms.</summary>
    Transfer = 7,

    /// <summary>There was no reading.</summary>
    Gap = 8,

    /// <summary>An engineer marked it, and no rule did.</summary>
    Marked = 9,
}

/// <summary>An engineer's ruling on readings. The numbers are stored: never change one.</summary>
internal enum Verdict : byte
{
    /// <summary>The rules decide.</summary>
    Automatic = 0,

    /// <summary>They are faulty, whatever the rules come to think.</summary>
    Confirm = 1,

    /// <summary>They are real, and stand as they were sent.</summary>
    Undo = 2,
}

internal sealed record Ruling(HalfHourRange Range, Verdict Verdict);

/// <summary>A series with each fault named and, where its own past allows, repaired. Immutable.</summary>
/// <param name="Faults">One for each value of <paramref name="Mw"/>.</param>
internal sealed record CleanedSeries(Series Mw, Fault[] Faults)
{
    public static CleanedSeries Untouched(Series raw) => new(raw, new Fault[raw.Length]);

    public Fault FaultAt(HalfHour time) => Mw.Range.Contains(time) ? Faults[time - Mw.Start] : Fault.None;
}

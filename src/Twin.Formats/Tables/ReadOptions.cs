namespace Twin.Formats;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>What the user says about how a table is written. Whatever is null is found from the file.</summary>
internal sealed record ReadOptions
{
    public string? Encoding { get; init; }

    public char? Separator { get; init; }

    public char? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>Leaves out and lists the rows that cannot be read, where the default is to refuse the file.</summary>
    public bool SkipBadRows { get; init; }
}

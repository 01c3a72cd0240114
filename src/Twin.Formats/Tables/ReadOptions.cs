using System.Globalization;
using NodaTime;
using Twin.Domain;

namespace Twin.Formats;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>Which end of its period a reading's time names.</summary>
internal enum Stamp
{
    Start,
    End,
}

/// <summary>One thing that a user can say about a file, as a command's option or an upload's query parameter.</summary>
/// <param name="Value">How its value is written; null for a switch.</param>
/// <param name="Apply">Throws an <see cref="InputException"/> for a bad value.</param>
internal sealed record ReadOption(string Name, string? Value, string Description, Func<ReadOptions, string, ReadOptions> Apply);

/// <summary>What the user says about a file. Whatever is null is found from the file.</summary>
internal sealed record ReadOptions
{
    /// <summary>The options of any table.</summary>
    public static IReadOnlyList<ReadOption> ForTables { get; } =
    [
        new("encoding", "NAME", "The text encoding, such as utf-8 or windows-1252.", (o, text) => o with { Encoding = text }),
        new("separator", "CHAR|tab", "What separates cells.", (o, text) => o with { Separator = text is "tab" or "\\t" ? '\t' : OneOf(text, (",", ','), (";", ';'), ("|", '|'), (" ", ' '), ("~", '~'), ("\t", '\t')) }),
        new("decimal", "point|comma", "The decimal mark.", (o, text) => o with { DecimalMark = OneOf(text, ("point", '.'), ("comma", ','), (".", '.'), (",", ',')) }),
        new("date-order", "dmy|mdy", "How to read 01/02/2024.", (o, text) => o with { DateOrder = OneOf(text, ("dmy", Formats.DateOrder.DayFirst), ("mdy", Formats.DateOrder.MonthFirst)) }),
        new("sheet", "NAME", "The sheet of a workbook.", (o, text) => o with { Sheet = text }),
        new("skip-bad-rows", null, "Leave out and list rows that cannot be read, in place of refusing the file.", (o, text) => o with { SkipBadRows = OneOf(text, ("true", true), ("", true), ("false", false)) }),
    ];

    /// <summary>The further options of a file of measurements.</summary>
    public static IReadOnlyList<ReadOption> ForMeasurements { get; } =
    [
        new("header-line", "N", "The line of the column names; 0 for none.", (o, text) => o with { HeaderLine = (int)Number(text, 0, 400) }),
        new("time-column", "NAME", "The column of times.", (o, text) => o with { TimeColumn = text }),
        new("time-zone", "ZONE", "The zone of times without an offset, such as UTC or Europe/London.", (o, text) => o with { TimeZone = LocalCalendar.FindZone(text) }),
        new("stamp", "start|end", "Which end of its period a time names.", (o, text) => o with { Stamp = EnumNames.Parse<Stamp>("value", text) }),
        new("series", "NAME", "The series or column to read. Several, joined by +, are added up.", (o, text) => o with { Series = text }),
        new("unit", "UNIT", "The unit of the values, such as MW, kW, kWh, MVA or A.", (o, text) => o with { Unit = Unit.Parse(text) }),
        new("kv", "KV", "The line voltage, for amps.", (o, text) => o with { Kv = Number(text, 0.1, 1000) }),
        new("power-factor", "PF", "For amps or MVA without MVAr.", (o, text) => o with { PowerFactor = Number(text, 0.01, 1) }),
        new("polarity", "as-is|reversed", "Whether the file has demand as negative.", (o, text) => o with { Polarity = OneOf(text, ("as-is", 1), ("reversed", -1), ("1", 1), ("-1", -1)) }),
        new("stale-minutes", "N", "How long a sample holds when no other follows.", (o, text) => o with { StaleAfter = TimeSpan.FromMinutes(Number(text, 1, Signal.LongestStaleMinutes)) }),
    ];

    /// <summary>The further options of an import.</summary>
    public static IReadOnlyList<ReadOption> ForImports { get; } =
    [
        new("node", "ID", "The node that a file of one series belongs to.", (o, text) => o with { Node = text }),
        new("only", "NAME", "Of a published network, only this substation and what is below it.", (o, text) => o with { Only = text }),
        new("site", "NAME", "The weather site that a file of one place belongs to.", (o, text) => o with { Site = Domain.Node.CheckId("site", text) }),
        new("issued", "TIME", "When a weather forecast that does not say so was issued.", (o, text) => o with { Issued = HalfHour.FirstFrom(IsoTime.Parse(text)).Start }),
    ];

    public string? Encoding { get; init; }

    public char? Separator { get; init; }

    public char? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    public string? Sheet { get; init; }

    public bool SkipBadRows { get; init; }

    public int? HeaderLine { get; init; }

    public string? TimeColumn { get; init; }

    public DateTimeZone? TimeZone { get; init; }

    public Stamp? Stamp { get; init; }

    public string? Series { get; init; }

    public Unit? Unit { get; init; }

    public double? Kv { get; init; }

    public double? PowerFactor { get; init; }

    public int? Polarity { get; init; }

    public TimeSpan? StaleAfter { get; init; }

    public string? Node { get; init; }

    public string? Only { get; init; }

    public string? Site { get; init; }

    public DateTimeOffset? Issued { get; init; }

    /// <param name="valueOf">An option's text, or null where it was not given.</param>
    /// <exception cref="InputException">A value is not allowed.</exception>
    public static ReadOptions From(IEnumerable<ReadOption> known, Func<ReadOption, string?> valueOf) => known.Aggregate(new ReadOptions(), (options, option) =>
    {
        try
        {
            return valueOf(option) is { } text ? option.Apply(options, text) : options;
        }
        catch (InputException e)
        {
            throw new InputException($"--{option.Name}: {e.Message}", e);
        }
    });

    private static T OneOf<T>(string text, params (string Text, T Value)[] choices) =>
        choices.Where(choice => choice.Text.Equals(text, StringComparison.OrdinalIgnoreCase)).ToArray() is [var chosen]
            ? chosen.Value
            : throw new InputException($"{InputException.Quote(text)} is not one of {string.Join(", ", choices.Select(choice => InputException.Quote(choice.Text)))}");

    private static double Number(string text, double lowest, double highest) => double.TryParse(text, CultureInfo.InvariantCulture, out double value) && value >= lowest && value <= highest
        ? value
        : throw new InputException($"{InputException.Quote(text)} is not a number from {lowest} to {highest}");
}

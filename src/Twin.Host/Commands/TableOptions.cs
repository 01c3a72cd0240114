using System.CommandLine;
using Twin.Formats;

namespace Twin.Host;

/// <summary>The options that override what the reader would assume about a file.</summary>
internal sealed class TableOptions
{
    private readonly Option<string> encoding = new("--encoding") { Description = "The text encoding, such as utf-8 or windows-1252.", HelpName = "NAME" };

    private readonly Option<char?> separator = CommonOptions.Parsed<char?>("--separator", "CHAR", "What separates cells: a character, or tab.", required: false, text => text switch
    {
        "tab" or "\\t" => '\t',
        [(>= ' ' and <= '~' and not '"' and not '#') or '\t'] when !char.IsLetterOrDigit(text[0]) => text[0],
        _ => throw new InputException($"{InputException.Quote(text)} is not one punctuation mark or the word tab"),
    });

    private readonly Option<char?> decimalMark = CommonOptions.Parsed<char?>("--decimal", "point|comma", "The decimal mark.", required: false, text => text switch
    {
        "point" or "." => '.',
        "comma" or "," => ',',
        _ => throw new InputException($"{InputException.Quote(text)} is not point or comma"),
    });

    private readonly Option<DateOrder?> dateOrder = CommonOptions.Parsed<DateOrder?>("--date-order", "dmy|mdy", "How to read 01/02/2024.", required: false, text => text switch
    {
        "dmy" => DateOrder.DayFirst,
        "mdy" => DateOrder.MonthFirst,
        _ => throw new InputException($"{InputException.Quote(text)} is not dmy or mdy"),
    });

    private readonly Option<bool> skipBadRows = new("--skip-bad-rows") { Description = "Leave out and list rows that cannot be read, in place of refusing the file." };

    public TableOptions(Command command)
    {
        foreach (Option option in new Option[] { encoding, separator, decimalMark, dateOrder, skipBadRows })
        {
            command.Add(option);
        }
    }

    /// <summary>Prints what a reader assumed and skipped to standard error.</summary>
    public static void Print(ReadLog log)
    {
        foreach (string line in log.Notes.Concat(log.SkippedRows.Select(row => $"skipped {row}")))
        {
            Console.Error.WriteLine(line);
        }

        if (log.SkippedCount > 0)
        {
            Console.Error.WriteLine($"Skipped {log.SkippedCount:N0} bad rows{(log.SkippedCount > log.SkippedRows.Count ? $"; the first {log.SkippedRows.Count:N0} are listed" : "")}.");
        }
    }

    public ReadOptions Read(ParseResult parsed) => new()
    {
        Encoding = parsed.GetValue(encoding),
        Separator = parsed.GetValue(separator),
        DecimalMark = parsed.GetValue(decimalMark),
        DateOrder = parsed.GetValue(dateOrder),
        SkipBadRows = parsed.GetValue(skipBadRows),
    };

    public Case ReadCase(ParseResult parsed, string folder)
    {
        var log = new ReadLog();
        Case source = CaseReader.Read(folder, Read(parsed), log);
        Print(log);
        return source;
    }
}

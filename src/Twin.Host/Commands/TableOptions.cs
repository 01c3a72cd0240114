using System.CommandLine;
using Twin.Formats;

namespace Twin.Host;

/// <summary>The options that override what the reader would assume about a file.</summary>
internal sealed class TableOptions
{
    private readonly Dictionary<ReadOption, Option> options;

    /// <param name="more">Options beyond those of any table.</param>
    public TableOptions(Command command, params IEnumerable<ReadOption> more)
    {
        options = ReadOptions.ForTables.Concat(more).ToDictionary(known => known, Option (known) => known.Value is null
            ? new Option<bool>($"--{known.Name}") { Description = known.Description }
            : new Option<string>($"--{known.Name}") { Description = known.Description, HelpName = known.Value });
        foreach (Option option in options.Values)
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

    public ReadOptions Read(ParseResult parsed) =>
        ReadOptions.From(options.Keys, known => parsed.GetResult(options[known]) is { Implicit: false } given ? (given.Tokens is [var token] ? token.Value : "true") : null);

    public Case ReadCase(ParseResult parsed, string folder)
    {
        var log = new ReadLog();
        Case source = CaseReader.Read(folder, Read(parsed), log);
        Print(log);
        return source;
    }
}

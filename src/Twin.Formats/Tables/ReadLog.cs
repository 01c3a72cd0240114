namespace Twin.Formats;

/// <summary>What a reader assumed and what it left out, for the user to check.</summary>
internal sealed class ReadLog
{
    public const int MostRowsListed = 1000;

    private readonly List<string> notes = [];
    private readonly List<string> skippedRows = [];

    public IReadOnlyList<string> Notes => notes;

    /// <summary>The first <see cref="MostRowsListed"/> skipped rows, each with its file, line and cause.</summary>
    public IReadOnlyList<string> SkippedRows => skippedRows;

    public long SkippedCount { get; private set; }

    public void Note(string file, string note)
    {
        string line = Domain.MeterNumbers.Hidden($"{Path.GetFileName(file)}: {note}");
        if (!notes.Contains(line))
        {
            notes.Add(line);
        }
    }

    /// <param name="option">The option that overrides the assumption.</param>
    public void Assume(string file, string assumption, string option) => Note(file, $"{assumption} ({option})");

    public void Skip(string cause)
    {
        if (SkippedCount++ < MostRowsListed)
        {
            skippedRows.Add(cause);
        }
    }
}

using Twin.Domain;

namespace Twin.Formats;

/// <summary>A column of a table. One that the table lacks reads as blank cells.</summary>
internal readonly record struct Column(int Index, string Name)
{
    public bool Exists => Index >= 0;
}

/// <summary>The named columns of a file and the rows under them.</summary>
internal sealed class Table
{
    private readonly string[] keys;

    /// <param name="header">Its line is 0 where the file has no header and the names are made up.</param>
    public Table(TableFile file, SampleRow header)
    {
        (File, Header) = (file, header);
        keys = [.. header.Cells.Select(Key)];
        Conventions = new TableConventions(this);
        if (header.Line > file.Sample[0].Line)
        {
            file.Log.Note(file.Path, $"the header is on line {header.Line}; the lines above it are titles");
        }
    }

    public TableFile File { get; }

    public SampleRow Header { get; }

    public TableConventions Conventions { get; }

    public IEnumerable<Column> Columns => Header.Cells.Select((name, index) => new Column(index, name));

    /// <summary>The first rows under the header.</summary>
    public IEnumerable<SampleRow> Sample => File.Sample.Where(row => row.Line > Header.Line);

    /// <summary>Takes as the header the first row that has most of the required names.</summary>
    /// <exception cref="InputException">A required column is absent.</exception>
    public static Table WithColumns(TableFile file, params string[] required)
    {
        var table = new Table(file, file.Sample.MaxBy(row => row.Cells.Select(Key).Intersect(required.Select(Key)).Count())!);
        foreach (string name in required)
        {
            table.Require(name);
        }

        return table;
    }

    /// <summary>A name without its case, spaces and punctuation, so that "Rating (MW)" is rating_mw.</summary>
    public static string Key(string name) => string.Concat(name.Replace('²', '2').Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    /// <summary>The column with the first of the names that the table has.</summary>
    /// <exception cref="InputException">Two columns have that name.</exception>
    public Column Find(params string[] names)
    {
        foreach (string key in names.Select(Key))
        {
            int index = Array.IndexOf(keys, key);
            if (index >= 0)
            {
                return index == Array.LastIndexOf(keys, key)
                    ? new Column(index, Header[index])
                    : throw File.Fault($"two columns are named {InputException.Quote(Header[index])}", Header.Line);
            }
        }

        return new Column(-1, names[0]);
    }

    public Column Require(params string[] names) => Find(names) is { Exists: true } column
        ? column
        : throw File.Fault($"the column {InputException.Quote(names[0])} is missing; the header has {ListColumns()}", Header.Line);

    public string ListColumns() => string.Join(", ", Header.Cells.Take(20).Select(name => InputException.Quote(name))) + (Header.Cells.Length > 20 ? ", ..." : "");

    /// <summary>
    /// Calls <paramref name="read"/> for each row that is not blank, a comment or the header again. A fault that it
    /// throws is given the file and the line, and ends the reading unless bad rows are to be skipped.
    /// </summary>
    public void ForEachRow(Action<Row> read)
    {
        using RowSource source = File.OpenRows();
        var row = new Row(this, source);
        for (long count = 0; source.Read(); count++)
        {
            if (count > Limits.Rows)
            {
                throw File.Fault($"the file has more rows than the limit of {Limits.Rows:N0}; split it");
            }

            try
            {
                if (IsData(source))
                {
                    CheckWidth(source);
                    read(row);
                }
            }
            catch (InputException e) when (e is not FileException)
            {
                FileException located = File.Fault(e.Message, source.Line);
                File.Log.Skip(File.Options.SkipBadRows ? located.Message : throw located);
            }
        }
    }

    private bool IsData(RowSource source)
    {
        ReadOnlySpan<char> first = source[0];
        return source.Line > Header.Line
            && !(first.IsEmpty && source.IsBlank)
            && !(first is ['#', ' ', ..] || (first is ['#', ..] && source.Count == 1))
            && !(first.SequenceEqual(Header[0]) && source[1].SequenceEqual(Header[1]) && source.ToArray().SequenceEqual(Header.Cells));
    }

    private void CheckWidth(RowSource source)
    {
        for (int column = keys.Length; column < source.Count; column++)
        {
            if (!source[column].IsEmpty)
            {
                throw new InputException($"the row has {source.Count} cells but the header has {keys.Length}; a cell that holds the separator needs quotation marks");
            }
        }
    }
}

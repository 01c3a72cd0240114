using System.Text;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>A file of rows whose format, encoding and separator are known, and which can be read any number of times.</summary>
internal sealed class TableFile
{
    private const int RowsSampled = 400;

    private readonly Func<RowSource> open;

    /// <exception cref="InputException">The file cannot be read as a table.</exception>
    public TableFile(string path, ReadOptions options, ReadLog log)
    {
        (Path, Options, Log) = (path, options, log);
        open = InputFile.Head(path, 4) switch
        {
            [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] when WorkbookRows.ChooseSheet(path, options, log) is var sheet => () => new WorkbookRows(path, sheet),
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1'] => () => new ParquetRows(path),
            _ => Delimited(),
        };
        Sample = ReadSample();
    }

    public string Path { get; }

    public ReadOptions Options { get; }

    public ReadLog Log { get; }

    /// <summary>Null where the file is not text.</summary>
    public char? Separator { get; private set; }

    /// <summary>The first rows that are not blank.</summary>
    public IReadOnlyList<SampleRow> Sample { get; }

    /// <summary>Whether one of the first rows has all these names.</summary>
    public bool HasColumns(params string[] names) => Sample.Take(30).Any(row => !names.Select(Table.Key).Except(row.Cells.Select(Table.Key)).Any());

    public RowSource OpenRows() => open();

    public FileException Fault(string cause, long? line = null) => new(line is null ? $"{Path}: {cause}" : $"{Path}, line {line}: {cause}");

    private Func<RowSource> Delimited()
    {
        Encoding encoding = TextEncodings.Detect(Path, Options.Encoding);
        char separator = Options.Separator ?? DelimitedRows.DetectSeparator(Path, encoding);
        Separator = separator;
        if (Options.Encoding is null && encoding.CodePage != Encoding.UTF8.CodePage)
        {
            Log.Assume(Path, $"the text is {encoding.WebName}", "--encoding");
        }

        if (Options.Separator is null && separator != ',')
        {
            Log.Assume(Path, $"cells are separated by {(separator == '\t' ? "tabs" : $"'{separator}'")}", "--separator");
        }

        return () => new DelimitedRows(Path, encoding, separator);
    }

    private List<SampleRow> ReadSample()
    {
        List<SampleRow> sample = [];
        using RowSource rows = open();
        for (int cells = 0; sample.Count < RowsSampled && cells < 200_000 && rows.Read(); cells += rows.Count)
        {
            if (rows.Count > Limits.Columns)
            {
                throw Fault($"the row has {rows.Count:N0} cells, over the limit of {Limits.Columns:N0}", rows.Line);
            }

            if (!rows.IsBlank)
            {
                sample.Add(new SampleRow(rows.Line, rows.ToArray()));
            }
        }

        return sample.Count > 0 ? sample : throw Fault("the file is empty");
    }
}

internal sealed record SampleRow(long Line, string[] Cells)
{
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}

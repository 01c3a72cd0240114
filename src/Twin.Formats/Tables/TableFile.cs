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
        Encoding encoding = TextEncodings.Detect(path, options.Encoding);
        char separator = options.Separator ?? DelimitedRows.DetectSeparator(path, encoding);
        Separator = separator;
        if (options.Encoding is null && encoding.CodePage != Encoding.UTF8.CodePage)
        {
            log.Assume(path, $"the text is {encoding.WebName}", "--encoding");
        }

        if (options.Separator is null && separator != ',')
        {
            log.Assume(path, $"cells are separated by {(separator == '\t' ? "tabs" : $"'{separator}'")}", "--separator");
        }

        open = () => new DelimitedRows(path, encoding, separator);
        Sample = ReadSample();
    }

    public string Path { get; }

    public ReadOptions Options { get; }

    public ReadLog Log { get; }

    public char? Separator { get; }

    /// <summary>The first rows that are not blank.</summary>
    public IReadOnlyList<SampleRow> Sample { get; }

    public RowSource OpenRows() => open();

    public FileException Fault(string cause, long? line = null) => new(line is null ? $"{Path}: {cause}" : $"{Path}, line {line}: {cause}");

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

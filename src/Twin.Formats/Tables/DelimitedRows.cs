using System.Text;
using nietras.SeparatedValues;

namespace Twin.Formats;

/// <summary>The rows of a CSV or TSV file.</summary>
internal sealed class DelimitedRows : RowSource
{
    private const int LinesSampled = 200;
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    private readonly string path;
    private readonly SepReader reader;
    private readonly char separator;
    private long line, nextLine = 1;

    public DelimitedRows(string path, Encoding encoding, char separator)
    {
        (this.path, this.separator) = (path, separator);
        StreamReader text = TextEncodings.Open(path, encoding);
        try
        {
            reader = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.Outer }.From(text);
        }
        catch (Exception e)
        {
            text.Dispose();
            throw e is NotSupportedException ? RowTooLong(e) : e;
        }
    }

    public override int Count => reader.Current.ColCount;

    public override long Line => line;

    /// <summary>The separator that Excel's <c>sep=</c> line names, or else the one that splits most lines alike.</summary>
    public static char DetectSeparator(string path, Encoding encoding)
    {
        using StreamReader text = TextEncodings.Open(path, encoding);
        var buffer = new char[1 << 17];
        ReadOnlySpan<char> head = buffer.AsSpan(0, text.ReadBlock(buffer));
        if (head.TrimStart('"').StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && head.TrimStart('"').Length > 4 && Separators.Contains(head.TrimStart('"')[4]))
        {
            return head.TrimStart('"')[4];
        }

        (char Separator, int Lines) best = (',', 0);
        foreach (char separator in Separators)
        {
            int lines = CountsByLine(head, separator).Where(count => count > 0).CountBy(count => count).Select(group => group.Value).DefaultIfEmpty().Max();
            best = lines > best.Lines ? (separator, lines) : best;
        }

        return best.Separator;
    }

    public override bool Read()
    {
        try
        {
            if (!reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException e)
        {
            throw RowTooLong(e);
        }

        // Sep's own line numbers are one out for the first row of a file read without a header.
        ReadOnlySpan<char> row = reader.Current.Span;
        int breaks = row.ContainsAny('\n', '\r') ? Math.Max(row.Count('\n'), row.Count('\r')) : 0;
        (line, nextLine) = (nextLine, nextLine + 1 + breaks);
        return breaks == 0 || QuotesEncloseCells(row)
            ? true
            : throw new FileException($"{path}, line {line}: a quotation mark is never closed; one inside a cell must be doubled, and the cell quoted");
    }

    public override void Dispose() => reader.Dispose();

    protected override ReadOnlySpan<char> Cell(int column) => reader.Current[column].Span;

    private static List<int> CountsByLine(ReadOnlySpan<char> text, char separator)
    {
        List<int> counts = [0];
        bool quoted = false;
        for (int i = 0; i < text.Length && counts.Count <= LinesSampled; i++)
        {
            quoted ^= text[i] == '"';
            if (!quoted && text[i] is '\n' or '\r')
            {
                counts.Add(0);
            }
            else if (!quoted && text[i] == separator)
            {
                counts[^1]++;
            }
        }

        return counts;
    }

    /// <summary>A stray mark, as in 5" cable, would silently swallow the rows up to the next one.</summary>
    private bool QuotesEncloseCells(ReadOnlySpan<char> row)
    {
        bool quoted = false;
        for (int i = 0; i < row.Length; i++)
        {
            if (row[i] == '"')
            {
                ReadOnlySpan<char> outside = (quoted ? row[(i + 1)..] : row[..i]).Trim(' ');
                if (!outside.IsEmpty && outside[quoted ? 0 : ^1] is var next && next != separator && next != '"')
                {
                    return false;
                }

                quoted = !quoted;
            }
        }

        return !quoted;
    }

    private FileException RowTooLong(Exception cause) =>
        new($"{path}, after line {line}: a row is longer than the limit of 16 million characters; is a quotation mark left open?", cause);
}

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
    private long line;

    public DelimitedRows(string path, Encoding encoding, char separator)
    {
        this.path = path;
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

        SepReader.Row row = reader.Current;
        line = row.LineNumberFrom;
        return row.LineNumberToExcl - line <= 1 || int.IsEvenInteger(row.Span.Count('"'))
            ? true
            : throw new FileException($"{path}, line {line}: a quotation mark is never closed");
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

    private FileException RowTooLong(Exception cause) =>
        new($"{path}, after line {line}: a row is longer than the limit of 16 million characters; is a quotation mark left open?", cause);
}

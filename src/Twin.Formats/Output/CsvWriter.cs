using System.Buffers;
using System.Globalization;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>Writes CSV that is safe to open in a spreadsheet: no text cell can run as a formula.</summary>
internal sealed class CsvWriter(TextWriter output)
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    private bool rowStarted;

    public void Header(params IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            Text(name);
        }

        EndRow();
    }

    public CsvWriter Text(string text)
    {
        string inert = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..] ? $"'{text}" : text;
        return Cell(inert.AsSpan().ContainsAny(NeedQuotes) ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert);
    }

    public CsvWriter Time(HalfHour time) => Cell(time.ToString());

    /// <summary>To the watt where the unit is MW. A missing value is a blank cell.</summary>
    public CsvWriter Number(double value)
    {
        Span<char> text = stackalloc char[32];
        int length = 0;
        if (double.IsFinite(value))
        {
            // Adding zero turns a negative zero positive; the shortest form of a small number would have an exponent.
            double rounded = Math.Round(value, 6) + 0;
            _ = Math.Abs(rounded) is >= 1e-4 or 0
                ? rounded.TryFormat(text, out length, default, CultureInfo.InvariantCulture)
                : rounded.TryFormat(text, out length, "0.######", CultureInfo.InvariantCulture);
        }

        return Cell(text[..length]);
    }

    public void EndRow()
    {
        output.Write('\n');
        rowStarted = false;
    }

    private CsvWriter Cell(ReadOnlySpan<char> text)
    {
        if (rowStarted)
        {
            output.Write(',');
        }

        output.Write(text);
        rowStarted = true;
        return this;
    }
}

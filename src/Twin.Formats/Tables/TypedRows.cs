using System.Globalization;

namespace Twin.Formats;

/// <summary>Rows of a format whose cells have types, written out as the text that a CSV of them would hold.</summary>
internal abstract class TypedRows : RowSource
{
    private const int LongestTypedCell = 64;

    private readonly List<int> ends = [];
    private char[] text = new char[1024];
    private long line;

    public override int Count => ends.Count;

    public override long Line => line;

    public override bool Read()
    {
        ends.Clear();
        line++;
        return FillRow();
    }

    /// <summary>Adds the next row's cells; false at the end.</summary>
    protected abstract bool FillRow();

    protected override ReadOnlySpan<char> Cell(int column) => text.AsSpan((column == 0 ? 0 : ends[column - 1])..ends[column]);

    protected void AddText(ReadOnlySpan<char> cell)
    {
        cell.CopyTo(Room(cell.Length));
        End(cell.Length);
    }

    protected void Add<T>(T value, string? format = null)
        where T : ISpanFormattable
    {
        value.TryFormat(Room(LongestTypedCell), out int length, format, CultureInfo.InvariantCulture);
        End(length);
    }

    private Span<char> Room(int length)
    {
        int used = ends.Count == 0 ? 0 : ends[^1];
        if (used + length > text.Length)
        {
            Array.Resize(ref text, 2 * (used + length));
        }

        return text.AsSpan(used);
    }

    private void End(int length) => ends.Add((ends.Count == 0 ? 0 : ends[^1]) + length);
}

namespace Twin.Formats;

/// <summary>The rows of a file as text cells, one row at a time, whatever the file's format.</summary>
internal abstract class RowSource : IDisposable
{
    /// <summary>The number of cells in the current row.</summary>
    public abstract int Count { get; }

    /// <summary>The line of the file on which the current row starts, from 1.</summary>
    public abstract long Line { get; }

    /// <summary>A trimmed cell, valid until the next row is read. Past the row's end it is empty.</summary>
    public ReadOnlySpan<char> this[int column] => (uint)column < (uint)Count ? Trim(Cell(column)) : default;

    public bool IsBlank
    {
        get
        {
            for (int column = 0; column < Count; column++)
            {
                if (!this[column].IsEmpty)
                {
                    return false;
                }
            }

            return true;
        }
    }

    public abstract bool Read();

    public abstract void Dispose();

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())];

    protected abstract ReadOnlySpan<char> Cell(int column);

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || (cell[0] is > '=' and < '\u007f' or > '"' and < '=' && cell[^1] is > '"' and < '\u007f'))
        {
            return cell;
        }

        // Byte-order marks from joined files, zero-width spaces and the old end-of-file mark show as nothing.
        cell = cell.Trim().Trim("\uFEFF\u200B\u001A\0").Trim();
        return cell is ['=', '"', .. var formulaText, '"'] ? formulaText : cell;
    }
}

using Twin.Domain;

namespace Twin.Formats;

/// <summary>The current row of a table. Each accessor throws an <see cref="InputException"/> that names the column and the cause.</summary>
internal sealed class Row(Table table, RowSource source)
{
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> texts = new HashSet<string>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    public long Line => source.Line;

    public ReadOnlySpan<char> this[Column column] => source[column.Index];

    /// <summary>Null where the cell is blank. Equal texts share one string, since ids repeat on every row.</summary>
    public string? OptionalText(Column column)
    {
        ReadOnlySpan<char> cell = this[column];
        if (cell.IsEmpty)
        {
            return null;
        }

        if (!texts.TryGetValue(cell, out string? text))
        {
            texts.Set.Add(text = cell.ToString());
        }

        return text;
    }

    public string Text(Column column) => OptionalText(column) ?? throw new InputException($"{column.Name} is blank");

    /// <summary>Null where the cell is blank or says so, as N/A does.</summary>
    public double? OptionalNumber(Column column) =>
        TryNumber(column, out double value) ? value
        : IsAbsent(this[column]) ? null
        : throw new InputException($"{column.Name} is {InputException.Quote(this[column])}, not a finite number");

    public bool TryNumber(Column column, out double value) => table.Conventions.TryParseNumber(this[column], out value);

    public WrittenTime Time(Column column) => table.Conventions.TryParseTime(this[column], column, out WrittenTime time)
        ? time
        : throw new InputException(this[column].IsEmpty ? $"{column.Name} is blank" : $"{column.Name} is {InputException.Quote(this[column])}, not a date and time");

    /// <summary>A time that is UTC unless it names an offset.</summary>
    public DateTimeOffset UtcTime(Column column)
    {
        WrittenTime time = Time(column);
        return new DateTimeOffset(DateTime.SpecifyKind(time.Clock, DateTimeKind.Unspecified), time.Offset ?? TimeSpan.Zero);
    }

    public bool IsAbsent(Column column) => IsAbsent(this[column]);

    /// <summary>False where the cell is blank.</summary>
    public bool Flag(Column column) => OptionalText(column)?.ToLowerInvariant() switch
    {
        "true" or "yes" or "y" or "t" or "1" => true,
        "false" or "no" or "n" or "f" or "0" => false,
        _ when IsAbsent(column) => false,
        _ => throw new InputException($"{column.Name} is {InputException.Quote(this[column])}, not true or false"),
    };

    public static bool IsAbsent(ReadOnlySpan<char> cell) =>
        cell is "" or "-" or "--" or "\u2013" or "\u2014" or "NA" or "N/A" or "n/a" or "#N/A" or "NULL" or "Null" or "null" or "None" or "\\N";
}

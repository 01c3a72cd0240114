using Twin.Domain;

namespace Twin.Formats;

/// <summary>
/// A table's decimal mark and the order of its dates. Each is settled when a cell first needs it, from the first cell in
/// the file that can be read only one way.
/// </summary>
internal sealed class TableConventions(Table table)
{
    private char? decimalMark = table.File.Options.DecimalMark;
    private DateOrder? dateOrder = table.File.Options.DateOrder;

    /// <exception cref="FileException">The number could have either mark and nothing in the file says which.</exception>
    public bool TryParseNumber(ReadOnlySpan<char> text, out double value)
    {
        if (decimalMark is null && text.ContainsAny('.', ',') && (NumberText.TryParse(text, '.', out _) || NumberText.TryParse(text, ',', out _)))
        {
            decimalMark = NumberText.CertainMark(text) ?? FindDecimalMark(text.ToString());
            if (decimalMark == ',')
            {
                table.File.Log.Assume(table.File.Path, "the decimal mark is a comma", "--decimal");
            }
        }

        return NumberText.TryParse(text, decimalMark ?? '.', out value);
    }

    /// <exception cref="FileException">The date could be in either order and nothing in the column says which.</exception>
    public bool TryParseTime(ReadOnlySpan<char> text, Column column, out WrittenTime time)
    {
        if (TimeText.TryParse(text, dateOrder, out time))
        {
            return true;
        }

        if (dateOrder is not null || !(Reads(text, DateOrder.DayFirst) || Reads(text, DateOrder.MonthFirst)))
        {
            return false;
        }

        dateOrder = FindDateOrder(column, text.ToString());
        table.File.Log.Assume(table.File.Path, dateOrder == DateOrder.DayFirst ? "dates put the day first" : "dates put the month first", "--date-order");
        return TimeText.TryParse(text, dateOrder, out time);
    }

    private static bool Reads(ReadOnlySpan<char> text, DateOrder order) => TimeText.TryParse(text, order, out _);

    private char FindDecimalMark(string unclear)
    {
        using RowSource rows = table.File.OpenRows();
        while (rows.Read())
        {
            for (int column = 0; column < rows.Count && rows.Line > table.Header.Line; column++)
            {
                if (rows[column].ContainsAny('.', ',') && NumberText.CertainMark(rows[column]) is { } mark)
                {
                    return mark;
                }
            }
        }

        // A spreadsheet separates cells with semicolons only where its decimal mark is the comma.
        return (unclear.Contains('.'), table.File.Separator == ';') switch
        {
            (true, false) => '.',
            (false, true) => ',',
            _ => throw table.File.Fault($"{InputException.Quote(unclear)} could have a decimal mark or grouped thousands; say which with --decimal point or --decimal comma"),
        };
    }

    private DateOrder FindDateOrder(Column column, string unclear)
    {
        bool alwaysAlike = true;
        using RowSource rows = table.File.OpenRows();
        while (rows.Read())
        {
            bool dayFirst = TimeText.TryParse(rows[column.Index], DateOrder.DayFirst, out WrittenTime byDay);
            bool monthFirst = TimeText.TryParse(rows[column.Index], DateOrder.MonthFirst, out WrittenTime byMonth);
            if (rows.Line > table.Header.Line && dayFirst != monthFirst)
            {
                return dayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
            }

            alwaysAlike &= byDay == byMonth;
        }

        return alwaysAlike
            ? DateOrder.DayFirst
            : throw table.File.Fault($"dates such as {InputException.Quote(unclear)} could put the day or the month first; say which with --date-order dmy or --date-order mdy");
    }
}

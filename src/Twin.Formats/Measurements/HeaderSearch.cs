using Twin.Domain;

namespace Twin.Formats;

/// <summary>Finds the header of a file of measurements: the row above the first run of rows that have a time.</summary>
internal static class HeaderSearch
{
    /// <exception cref="InputException">No column has times.</exception>
    public static Table Find(TableFile file)
    {
        IReadOnlyList<SampleRow> rows = file.Sample;
        if (file.Options.HeaderLine is { } line)
        {
            return line == 0 ? Unnamed(file, rows[0]) : new Table(file, rows.FirstOrDefault(row => row.Line == line) ?? throw file.Fault($"--header-line {line} is blank or past the end"));
        }

        int first = FirstDataRow(rows, countedToo: false) ?? FirstDataRow(rows, countedToo: true) ?? throw file.Fault(rows.Count == 1
            ? "the file has no rows under its header"
            : "no column has dates and times; expected something like 2024-03-01T17:30Z or 01/03/2024 17:30");
        if (first > 1 && IsUnitsUnder(rows[first - 2], rows[first - 1]))
        {
            SampleRow units = rows[first - 1];
            return new Table(file, units with { Cells = [.. rows[first - 2].Cells.Select((name, i) => IsUnit(units[i]) ? $"{name} ({units[i].Trim('(', ')', '[', ']')})" : name)] });
        }

        if (first == 0 || Filled(rows[first - 1]) * 2 < Filled(rows[first]))
        {
            file.Log.Assume(file.Path, "there is no header, so the columns are named 'column 1' and so on", "--header-line");
            return Unnamed(file, rows[first]);
        }

        // A first row whose time is mistyped is still data, to be refused by its line, and not a header.
        while (first > 1 && rows[first - 1].Cells.Length >= rows[first].Cells.Length && IsNumbersUnderNames(rows[first - 1], rows[first - 2]))
        {
            first--;
        }

        return new Table(file, rows[first - 1]);
    }

    /// <param name="countedToo">Takes plain numbers as day numbers or Unix times, which any column of values could pass for.</param>
    public static bool IsTime(string cell, bool countedToo) =>
        (TimeText.TryParse(cell, DateOrder.DayFirst, out _) || TimeText.TryParse(cell, DateOrder.MonthFirst, out _)) && (countedToo || !IsNumber(cell));

    public static bool IsNumber(string cell) => NumberText.TryParse(cell, '.', out _) || NumberText.TryParse(cell, ',', out _);

    private static int? FirstDataRow(IReadOnlyList<SampleRow> rows, bool countedToo)
    {
        int usualWidth = rows.CountBy(row => row.Cells.Length).MaxBy(width => (width.Value, width.Key)).Key;
        for (int i = 0; i < rows.Count; i++)
        {
            bool StartsRun(int column) => IsTime(rows[i][column], countedToo)
                && (!countedToo || rows.Take(i).Any(above => ColumnNames.NamesTime(above[column])))
                && rows.Skip(i + 1).Take(3).Select(next => IsTime(next[column], countedToo)).DefaultIfEmpty(true).ToArray() is var following
                && (following[0] || (following.Length > 1 && following[1] && !rows[i + 1].Cells.Any(ColumnNames.NamesTime)) || (following.Length == 1 && i > 0));
            if (rows[i].Cells.Length * 2 > usualWidth && Enumerable.Range(0, Math.Min(rows[i].Cells.Length, 64)).Any(StartsRun))
            {
                return i;
            }
        }

        return null;
    }

    private static bool IsNumbersUnderNames(SampleRow row, SampleRow above) =>
        row.Cells.Any(IsNumber) && !row.Cells.Any(ColumnNames.NamesTime) && Filled(above) >= Filled(row) && above.Cells.Any(ColumnNames.NamesTime);

    private static bool IsUnitsUnder(SampleRow names, SampleRow units) =>
        names.Cells.Any(ColumnNames.NamesTime) && Filled(names) >= Math.Max(2, Filled(units)) && !names.Cells.Any(cell => IsTime(cell, countedToo: false))
        && !units.Cells.Any(cell => IsNumber(cell) || ColumnNames.NamesTime(cell)) && (units.Cells.Any(IsUnit) || Filled(units) < Filled(names));

    private static bool IsUnit(string cell) => Unit.Find(cell.Trim('(', ')', '[', ']')) is not null;

    private static int Filled(SampleRow row) => row.Cells.Count(cell => cell.Length > 0);

    private static Table Unnamed(TableFile file, SampleRow firstRow) => new(file, new SampleRow(firstRow.Line - 1, [.. firstRow.Cells.Select((_, i) => $"column {i + 1}")]));
}

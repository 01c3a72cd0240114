using Twin.Domain;

namespace Twin.Formats;

/// <summary>How a file's times were written, which decides how they are taken to UTC.</summary>
internal enum TimeBasis
{
    /// <summary>With an offset.</summary>
    Utc,

    /// <summary>On some wall clock.</summary>
    Clock,

    /// <summary>As a date and a settlement period: the date's ticks plus the period's number.</summary>
    Period,
}

/// <summary>The columns that give each value its time: one stamp, a date with a time or a period, or a date with a column for each half-hour.</summary>
internal sealed class TimeColumns
{
    private const int MostPeriods = 50;

    private readonly Column ofDay, period, hour;

    /// <exception cref="InputException">The times cannot be found.</exception>
    public TimeColumns(Table table)
    {
        SampleRow[] sample = [.. table.Sample.Take(100)];
        bool Mostly(Column column, Func<string, bool> test) => sample.Count(row => test(row[column.Index])) * 2 >= Math.Max(1, sample.Length);
        Column[] times = [.. table.Columns.Take(64).Where(column => Mostly(column, cell => HeaderSearch.IsTime(cell, ColumnNames.NamesTime(column.Name))))];
        Stamp = table.File.Options.TimeColumn is { } named ? table.Require(named)
            : times.Length > 0 ? times.MinBy(column => (ColumnNames.NamesRecordKeeping(column.Name), !Mostly(column, HasTimeOfDay), ColumnNames.NamesEnd(column.Name), !ColumnNames.NamesUtc(column.Name)))
            : throw table.File.Fault("no column has dates and times; name it with --time-column");
        if (times.Length > 1 && table.File.Options.TimeColumn is null)
        {
            table.File.Log.Assume(table.File.Path, $"the times are those of {InputException.Quote(Stamp.Name)}", "--time-column");
        }

        bool dateOnly = !sample.Any(row => HasTimeOfDay(row[Stamp.Index]));
        Column[] clocks = [.. table.Columns.Take(64).Where(column => Mostly(column, cell => cell.Contains(':') && TimeOfDay(cell) is not null))];
        Column none = new(-1, "");
        Across = dateOnly ? ColumnsAcrossTheDay(table) : [];
        period = dateOnly ? table.Columns.FirstOrDefault(column => ColumnNames.NamesPeriod(column.Name) && !clocks.Contains(column), none) : none;
        ofDay = dateOnly && !period.Exists ? clocks.OrderBy(column => ColumnNames.NamesEnd(column.Name)).FirstOrDefault(none) : none;
        hour = dateOnly && !period.Exists && !ofDay.Exists ? table.Find("hour", "hour ending", "hour beginning") : none;
        All = [.. times, .. clocks, .. table.Columns.Where(column => ColumnNames.NamesPeriod(column.Name)), Stamp, hour];
        Name = $"{Stamp.Name} {ofDay.Name} {(hour.Exists ? hour.Name : "")}";
    }

    public Column Stamp { get; }

    /// <summary>The names of the columns that are read, which may say the zone or the end of the period.</summary>
    public string Name { get; }

    /// <summary>Every column that is about time, read or not.</summary>
    public HashSet<Column> All { get; }

    /// <summary>In the layout with a row for each day, the column of each part of it, and the ticks that it adds to the date.</summary>
    public (Column Column, long Ticks, TimeBasis Basis)[] Across { get; }

    public (long Ticks, TimeBasis Basis) Read(Row row)
    {
        (DateTime clock, TimeSpan? offset) = row.Time(Stamp);
        if (clock.Year is < 1971 or > 2098)
        {
            throw new InputException($"{Stamp.Name} is {InputException.Quote(row[Stamp])}, outside the years 1971 to 2098");
        }

        if (period.Exists)
        {
            return (clock.Ticks + WholeNumber(row, period, 1, MostPeriods), TimeBasis.Period);
        }

        long ticks = clock.Ticks + (
            ofDay.Exists ? (TimeOfDay(row[ofDay]) ?? throw new InputException($"{ofDay.Name} is {InputException.Quote(row[ofDay])}, not a time of day")).Ticks
            : hour.Exists ? WholeNumber(row, hour, 0, 24) * TimeSpan.TicksPerHour
            : 0);
        return offset is { } known && Across.Length == 0 ? (ticks - known.Ticks, TimeBasis.Utc) : (ticks, TimeBasis.Clock);
    }

    private static bool HasTimeOfDay(string cell) =>
        (TimeText.TryParse(cell, DateOrder.DayFirst, out WrittenTime time) || TimeText.TryParse(cell, DateOrder.MonthFirst, out time)) && time.Clock.TimeOfDay != TimeSpan.Zero;

    /// <summary>Of a span such as 00:00-00:30 it is the start.</summary>
    private static TimeSpan? TimeOfDay(ReadOnlySpan<char> cell) =>
        TimeText.TryParseTimeOfDay(cell, out TimeSpan time, out ReadOnlySpan<char> rest) && (rest.IsEmpty || TimeText.TryParseTimeOfDay(rest.TrimStart(" -\u2013"), out _, out _)) ? time : null;

    private static int WholeNumber(Row row, Column column, int lowest, int highest) => row.TryNumber(column, out double number) && double.IsInteger(number) && number >= lowest && number <= highest
        ? (int)number
        : throw new InputException($"{column.Name} is {InputException.Quote(row[column])}, not a whole number from {lowest} to {highest}");

    private static (Column, long, TimeBasis)[] ColumnsAcrossTheDay(Table table)
    {
        (Column Column, TimeSpan? Time)[] clocks = [.. table.Columns.Select(column => (column, TimeOfDay(column.Name))).Where(entry => entry.Item2 is not null)];
        if (clocks.Length >= 24)
        {
            // A last column of 00:00 is the midnight that ends the day.
            return [.. clocks.Select((entry, i) => (entry.Column, i > 0 && entry.Time == TimeSpan.Zero ? TimeSpan.TicksPerDay : entry.Time!.Value.Ticks, TimeBasis.Clock))];
        }

        (Column Column, int? Number)[] periods = [.. table.Columns.Select(column => (column, ColumnNames.PeriodNumber(column.Name))).Where(entry => entry.Item2 <= MostPeriods)];
        int first = periods.Min(entry => entry.Number) ?? 1;
        return periods.Length is >= 48 and <= MostPeriods ? [.. periods.Select(entry => (entry.Column, (long)(entry.Number!.Value + 1 - first), TimeBasis.Period))] : [];
    }
}

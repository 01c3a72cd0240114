using System.Text;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>Works out what each column of a file of measurements holds, and reads it into signals in one pass.</summary>
internal sealed class MeasurementTable
{
    private const int MostSignals = 100_000;

    private static readonly string[] SummaryWords = ["total", "grandtotal", "sum", "average", "mean", "min", "max", "count", "end", "source", "note"];

    private readonly Table table;
    private readonly Column[] ids, kinds, values;
    private readonly Column quality;
    private readonly bool valuesAreOneSeries;
    private readonly Dictionary<string, FileSignal?[]> signalsByKey = [];
    private readonly Dictionary<(SeriesName, string, Unit?), FileSignal> signals = [];
    private readonly Dictionary<string, (bool Bad, bool Estimated)> qualities = [];
    private readonly StringBuilder key = new();
    private char[] keyText = new char[256];

    /// <exception cref="InputException">The file has no times or no values.</exception>
    public MeasurementTable(TableFile file)
    {
        table = HeaderSearch.Find(file);
        Times = new TimeColumns(table);
        SampleRow[] sample = [.. table.Sample];
        Column[] others = [.. table.Columns.Except(Times.All).Except(Times.Across.Select(part => part.Column))];
        IEnumerable<string> Cells(Column column) => sample.Select(row => row[column.Index]).Where(cell => !Row.IsAbsent(cell) && !HistorianStates.IsState(cell));
        bool IsNumeric(Column column) => Cells(column).Count(cell => HeaderSearch.IsNumber(SplitUnit(cell).Number)) * 2 >= Cells(column).Count();
        bool IsDataFrameIndex(Column column) => column.Index == 0 && Table.Key(column.Name) is "" or "unnamed0" or "index"
            && others.Any(other => other != column && other.Name.Length > 0) && Cells(column).All(cell => cell.All(char.IsAsciiDigit));
        bool IsRowCounter(Column column) => IsDataFrameIndex(column) || (sample.Length > 2 && ColumnNames.UnitOf(column.Name) is null && !ColumnNames.NamesLoad(column.Name) && others.Length > 1
            && sample.Zip(sample.Skip(1)).All(pair => long.TryParse(pair.First[column.Index], out long a) && long.TryParse(pair.Second[column.Index], out long b) && b == a + 1)
            && sample.DistinctBy(row => row[Times.Stamp.Index]).Count() > 1);

        quality = others.FirstOrDefault(column => Times.Across.Length == 0 && ColumnNames.NamesQuality(column.Name) && !(IsNumeric(column) && Table.Key(column.Name).Contains("actual")), new Column(-1, ""));
        kinds = [.. others.Where(column => column != quality && ColumnNames.NamesKind(column.Name) && !IsNumeric(column))];
        ids = [.. others.Except(kinds).Where(column => column != quality && !IsRowCounter(column) && Cells(column).Any() && ColumnNames.UnitOf(column.Name) is null
            && (ColumnNames.NamesId(column.Name) ? !IsNumeric(column) || Cells(column).All(cell => cell.All(char.IsAsciiDigit)) : !IsNumeric(column) && TellsRepeatsApart(column, sample)))];
        values = Times.Across.Length > 0 ? [] : [.. others.Except(ids).Except(kinds).Where(column => column != quality && !IsRowCounter(column)
            && (ColumnNames.UnitOf(column.Name) is not null || (IsNumeric(column) && (Cells(column).Any() || column.Name.Length > 0))))];
        if (values.Length == 0 && Times.Across.Length == 0)
        {
            throw file.Fault($"no column has numbers; the header has {table.ListColumns()}", Math.Max(1, table.Header.Line));
        }

        Quantity[] quantities = [.. values.Select(column => ColumnNames.UnitOf(column.Name)?.Quantity).OfType<Quantity>()];
        valuesAreOneSeries = quantities.Distinct().Count() == quantities.Length;
    }

    public TimeColumns Times { get; }

    public List<FileSignal> Read()
    {
        var cells = new double[Math.Max(values.Length, Times.Across.Length)];
        table.ForEachRow(row =>
        {
            if (!IsSummary(row))
            {
                ReadRow(row, cells);
            }
        });
        return [.. signals.Values.Where(signal => signal.Samples.Count > 0)];
    }

    private static (string Number, Unit? Unit) SplitUnit(string cell)
    {
        int end = cell.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return Unit.Find(cell[end..]) is { } unit ? (cell[..end], unit) : (cell, null);
    }

    private bool TellsRepeatsApart(Column column, SampleRow[] sample) =>
        sample.GroupBy(row => string.Join(' ', Times.All.Select(time => row[time.Index]))).Count(rows => rows.DistinctBy(row => row[column.Index]).Count() > 1) * 10 > sample.Length / 20
        && sample.All(row => row[column.Index].Length > 0);

    private bool IsSummary(Row row)
    {
        ReadOnlySpan<char> stamp = row[Times.Stamp], label = stamp.IsEmpty ? row[new Column(0, "")] : stamp;
        return !label.IsEmpty && char.IsLetter(label[0]) && Table.Key(label.ToString()) is var words && SummaryWords.Any(word => words.StartsWith(word, StringComparison.Ordinal));
    }

    /// <summary>Every cell is read before any is kept, so that a skipped row leaves nothing behind.</summary>
    private void ReadRow(Row row, double[] cells)
    {
        (long ticks, TimeBasis basis) = Times.Read(row);
        (bool bad, bool estimated) = QualityOf(row);
        FileSignal?[] targets = SignalsOf(row);
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = Value(row, values.Length > 0 ? values[i] : Times.Across[i].Column, targets[values.Length > 0 ? i : 0]);
        }

        for (int i = 0; i < cells.Length; i++)
        {
            // Infinity marks a blank cell beside other series' values, which is no sample at all.
            if (!double.IsInfinity(cells[i]))
            {
                (long offset, TimeBasis cellBasis) = values.Length > 0 ? (0, basis) : (Times.Across[i].Ticks, Times.Across[i].Basis);
                targets[values.Length > 0 ? i : 0]?.Add(new SignalSample(ticks + offset, bad ? double.NaN : cells[i], estimated), cellBasis);
            }
        }
    }

    private double Value(Row row, Column column, FileSignal? target)
    {
        if (row.TryNumber(column, out double value))
        {
            return Math.Abs(value) < 1e15 ? value : double.NaN;
        }

        ReadOnlySpan<char> cell = row[column];
        if (cell.IsEmpty && values.Length != 1)
        {
            return double.PositiveInfinity;
        }

        if (Row.IsAbsent(cell) || HistorianStates.IsState(cell) || cell.Equals("NaN", StringComparison.OrdinalIgnoreCase))
        {
            return double.NaN;
        }

        Unit expected = target?.Unit ?? table.File.Options.Unit ?? Unit.Mw;
        return SplitUnit(cell.ToString()) is (var number, { } unit) && unit.Quantity == expected.Quantity && table.Conventions.TryParseNumber(number.AsSpan().Trim(), out value)
            ? value * (unit.Factor / expected.Factor)
            : throw new InputException($"{column.Name} is {InputException.Quote(cell)}, which is neither a number nor a known historian state");
    }

    private (bool Bad, bool Estimated) QualityOf(Row row)
    {
        if (row.OptionalText(quality) is not { } text)
        {
            return default;
        }

        if (!qualities.TryGetValue(text, out (bool, bool) meaning))
        {
            bool saysEstimated = Table.Key(quality.Name) is "estimated" or "isestimated" && Table.Key(text) is "true" or "yes" or "y" or "1";
            qualities[text] = meaning = (HistorianStates.IsState(text), saysEstimated || HistorianStates.IsEstimate(text));
        }

        return meaning;
    }

    /// <summary>The signal for each value column of this row; null where the row's kind says that the column does not apply.</summary>
    private FileSignal?[] SignalsOf(Row row)
    {
        key.Clear();
        foreach (Column column in ids)
        {
            key.Append(row[column]).Append('\n');
        }

        foreach (Column column in kinds)
        {
            key.Append(row[column]).Append('\n');
        }

        keyText = key.Length > keyText.Length ? new char[2 * key.Length] : keyText;
        key.CopyTo(0, keyText, key.Length);
        Dictionary<string, FileSignal?[]>.AlternateLookup<ReadOnlySpan<char>> known = signalsByKey.GetAlternateLookup<ReadOnlySpan<char>>();
        return known.TryGetValue(keyText.AsSpan(0, key.Length), out FileSignal?[]? found) ? found : signalsByKey[key.ToString()] = NewSignals(row);
    }

    private FileSignal?[] NewSignals(Row row)
    {
        if (signals.Count > MostSignals)
        {
            throw table.File.Fault($"the file has more series than the limit of {MostSignals:N0}", row.Line);
        }

        string Joined(IEnumerable<Column> columns) => string.Join(" / ", columns.Select(row.OptionalText).OfType<string>()).Replace('\u00a0', ' ');
        Column[] siteColumns = [.. ids.Where(column => !ColumnNames.NamesTransformer(column.Name))];
        Unit? rowUnit = kinds.Select(column => ColumnNames.UnitOf(row.OptionalText(column) ?? "")).FirstOrDefault(unit => unit is not null);
        if (rowUnit is null && table.File.Options.Unit is null && kinds.FirstOrDefault(column => ColumnNames.NamesUnit(column.Name) && !row.IsAbsent(column)) is { Name: not null } unknown)
        {
            throw new InputException($"{unknown.Name} is {InputException.Quote(row[unknown])}, not a unit of power, energy, current or voltage; see --unit and --skip-bad-rows");
        }

        string variant = Joined(kinds.Where(column => ColumnNames.UnitOf(row.OptionalText(column) ?? "") is null));
        var name = new SeriesName(Joined(siteColumns), Joined(ids.Except(siteColumns)), variant, "");
        FileSignal Signal(SeriesName series, string column, Unit? unit) =>
            signals.TryGetValue((series, column, unit), out FileSignal? signal) ? signal : signals[(series, column, unit)] = new FileSignal(series, column, unit);
        if (values.Length == 0)
        {
            return [Signal(name, "", rowUnit ?? ColumnNames.UnitOf(Times.Across[0].Column.Name.TrimEnd("0123456789".ToCharArray())))];
        }

        return [.. values.Select((column, position) => ColumnNames.UnitOf(column.Name) switch
        {
            _ when values.Take(position).Any(earlier => earlier.Name == column.Name) => throw table.File.Fault($"two columns are named {InputException.Quote(column.Name)}", table.Header.Line),
            { } unit when rowUnit is not null && unit.Quantity != rowUnit.Quantity => null,
            { } unit => Signal(name with { Subject = valuesAreOneSeries ? "" : ColumnNames.Subject(column.Name) }, column.Name, unit),
            null => Signal(name with { Subject = values.Length == 1 ? "" : column.Name }, column.Name, rowUnit),
        })];
    }
}

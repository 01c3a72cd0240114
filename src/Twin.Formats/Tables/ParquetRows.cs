using Parquet;
using Parquet.Schema;

namespace Twin.Formats;

/// <summary>The rows of a Parquet file, under a first row of its column names. One row group is in memory at a time.</summary>
internal sealed class ParquetRows : TypedRows
{
    private const long MostCellsInAGroup = 200_000_000;

    private readonly string path;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private Action<int>[] addCell = [];
    private int group, row, rowsInGroup;

    public ParquetRows(string path)
    {
        this.path = path;
        FileStream file = InputFile.OpenSeekable(path);
        try
        {
            reader = Guarded(() => ParquetReader.CreateAsync(file, new ParquetOptions { TreatByteArrayAsString = true }, leaveStreamOpen: false));
            fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
            InputFile.CheckExpansion(path, file.Length, reader.Metadata!.RowGroups.SelectMany(rows => rows.Columns).Sum(column => (double)(column.MetaData?.TotalUncompressedSize ?? 0)));
            if (reader.Metadata.RowGroups.Sum(rows => (double)rows.NumRows) > Limits.Rows || reader.Metadata.RowGroups.Any(rows => (double)rows.NumRows * fields.Length > MostCellsInAGroup))
            {
                throw new FileException($"{path}: the file is over the limit of {Limits.Rows:N0} rows, or of {MostCellsInAGroup:N0} cells in a row group; split it");
            }
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public override void Dispose() => reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    protected override bool FillRow()
    {
        if (Line == 1)
        {
            Array.ForEach(fields, field => AddText(field.Name));
            return true;
        }

        while (row == rowsInGroup)
        {
            if (group == reader.RowGroupCount)
            {
                return false;
            }

            addCell = Guarded(ReadGroupAsync);
        }

        foreach (Action<int> add in addCell)
        {
            add(row);
        }

        row++;
        return true;
    }

    private async Task<Action<int>[]> ReadGroupAsync()
    {
        using ParquetRowGroupReader rows = reader.OpenRowGroupReader(group++);
        (row, rowsInGroup) = (0, (int)rows.RowCount);
        var columns = new Action<int>[fields.Length];
        foreach ((int index, DataField field) in fields.Index())
        {
            Type type = field.ClrType;
            columns[index] = await (
                type == typeof(double) ? ReadAsync<double>(rows, field)
                : type == typeof(float) ? ReadAsync<float>(rows, field)
                : type == typeof(decimal) ? ReadAsync<decimal>(rows, field)
                : type == typeof(long) ? ReadAsync<long>(rows, field)
                : type == typeof(int) ? ReadAsync<int>(rows, field)
                : type == typeof(short) ? ReadAsync<short>(rows, field)
                : type == typeof(sbyte) ? ReadAsync<sbyte>(rows, field)
                : type == typeof(byte) ? ReadAsync<byte>(rows, field)
                : type == typeof(ushort) ? ReadAsync<ushort>(rows, field)
                : type == typeof(uint) ? ReadAsync<uint>(rows, field)
                : type == typeof(DateOnly) ? ReadAsync<DateOnly>(rows, field, "O")
                : type == typeof(DateTime) ? ReadAsync<DateTime>(rows, field, field is DateTimeDataField { IsAdjustedToUTC: true, DateTimeFormat: not DateTimeFormat.Date } ? "O" : "s")
                : type == typeof(bool) ? ReadAsync<bool>(rows, field, value => AddText(value ? "true" : "false"))
                : type == typeof(string) || type == typeof(ReadOnlyMemory<char>) ? ReadTextAsync(rows, field)
                : Task.FromResult<Action<int>>(_ => AddText("")));
        }

        return columns;
    }

    private Task<Action<int>> ReadAsync<T>(ParquetRowGroupReader rows, DataField field, string? format = null)
        where T : struct, ISpanFormattable =>
        ReadAsync<T>(rows, field, value => Add(value is DateTime time ? (T)(object)DateTime.SpecifyKind(time, DateTimeKind.Utc) : value, format));

    private async Task<Action<int>> ReadAsync<T>(ParquetRowGroupReader rows, DataField field, Action<T> add)
        where T : struct
    {
        if (!field.IsNullable)
        {
            var values = new T[rowsInGroup];
            await rows.ReadAsync(field, values.AsMemory());
            return at => add(values[at]);
        }

        var optional = new T?[rowsInGroup];
        await rows.ReadAsync(field, optional.AsMemory());
        return at =>
        {
            if (optional[at] is { } value)
            {
                add(value);
            }
            else
            {
                AddText("");
            }
        };
    }

    private async Task<Action<int>> ReadTextAsync(ParquetRowGroupReader rows, DataField field)
    {
        var texts = new string?[rowsInGroup];
        await rows.ReadAsync(field, texts.AsMemory());
        return at => AddText(texts[at]);
    }

    private T Guarded<T>(Func<Task<T>> read) => InputFile.Guarded(path, "Parquet", () => read().GetAwaiter().GetResult());
}

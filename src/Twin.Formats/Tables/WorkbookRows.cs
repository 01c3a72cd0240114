using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>The rows of one sheet of an Excel workbook.</summary>
internal sealed class WorkbookRows : TypedRows
{
    private readonly string path;
    private readonly IExcelDataReader reader;

    static WorkbookRows() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public WorkbookRows(string path, string sheet)
    {
        (this.path, reader) = (path, Open(path));
        while (reader.Name != sheet && reader.NextResult())
        {
        }
    }

    /// <summary>The named sheet, or else the one with the most rows.</summary>
    /// <exception cref="InputException">The file is no workbook, expands too far, or lacks the sheet.</exception>
    public static string ChooseSheet(string path, ReadOptions options, ReadLog log)
    {
        CheckExpansion(path);
        List<(string Name, int Rows)> sheets = [];
        using IExcelDataReader reader = Open(path);
        do
        {
            sheets.Add((reader.Name, reader.RowCount));
        }
        while (Guarded(path, reader.NextResult));

        if (options.Sheet is { } named)
        {
            return sheets.Select(sheet => sheet.Name).FirstOrDefault(name => name.Equals(named, StringComparison.OrdinalIgnoreCase))
                ?? throw new FileException($"{path}: there is no sheet {InputException.Quote(named)}; it has {string.Join(", ", sheets.Select(sheet => InputException.Quote(sheet.Name)))}");
        }

        string longest = sheets.MaxBy(sheet => sheet.Rows).Name;
        if (sheets.Count(sheet => sheet.Rows > 0) > 1)
        {
            log.Assume(path, $"the data is on the sheet {InputException.Quote(longest)}, the longest", "--sheet");
        }

        return longest;
    }

    public override void Dispose() => reader.Dispose();

    protected override bool FillRow()
    {
        if (!Guarded(path, reader.Read))
        {
            return false;
        }

        for (int column = 0; column < reader.FieldCount; column++)
        {
            switch (reader.GetValue(column))
            {
                case double number:
                    Add(number);
                    break;

                // Times filled down a column drift by milliseconds, and a time of day alone falls on Excel's day zero.
                case DateTime time:
                    Add(new DateTime((time.Ticks + (TimeSpan.TicksPerSecond / 2)) / TimeSpan.TicksPerSecond * TimeSpan.TicksPerSecond), time.Year <= 1900 ? "HH:mm:ss" : "s");
                    break;
                case TimeSpan ofDay:
                    AddText($"{(int)Math.Round(ofDay.TotalMinutes) / 60:00}:{(int)Math.Round(ofDay.TotalMinutes) % 60:00}");
                    break;
                case var other:
                    AddText(other?.ToString());
                    break;
            }
        }

        return true;
    }

    private static IExcelDataReader Open(string path)
    {
        Stream file = InputFile.OpenSeekable(path);
        try
        {
            return Guarded(path, () => ExcelReaderFactory.CreateReader(file));
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>A zip entry is never read past the length that it declares, so the declared lengths bound the work.</summary>
    private static void CheckExpansion(string path)
    {
        using Stream file = InputFile.OpenSeekable(path);
        if (file.ReadByte() == 'P')
        {
            using ZipArchive archive = Guarded(path, () => new ZipArchive(file));
            InputFile.CheckExpansion(path, file.Length, Guarded(path, () => archive.Entries.Sum(entry => (double)entry.Length)));
        }
    }

    private static T Guarded<T>(string path, Func<T> read) => InputFile.Guarded(path, "an Excel workbook", read);
}

using System.Globalization;
using System.Text.RegularExpressions;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>Heat-pump and EV files: a trial's readings, or a day's profile, with one column or one for each band of temperature.</summary>
internal static partial class DeviceFiles
{
    private const int MinutesADay = 1440;

    /// <exception cref="InputException">Names the file, the line and the cause.</exception>
    public static DeviceData Read(TableFile file) =>
        (file.HasColumns("time", "kw") || file.HasColumns("time", "kwh")) && file.Sample.Any(row => row.Cells.Any(cell => Date().IsMatch(cell))) ? Trial(file) : Profile(file);

    /// <summary>Rows of the same half-hour, as from several homes, are averaged. Only the shape is used, so kW and kWh are alike.</summary>
    private static DeviceData Trial(TableFile file)
    {
        var table = Table.WithColumns(file, "time");
        Column time = table.Require("time"), power = table.Require("kw", "kwh"), temperature = table.Find("temperature_c");
        Dictionary<HalfHour, (double Sum, int Count)> kw = [], celsius = [];
        table.ForEachRow(row =>
        {
            var at = HalfHour.Containing(row.UtcTime(time));
            Add(kw, at, row.OptionalNumber(power));
            Add(celsius, at, row.OptionalNumber(temperature) is { } degrees ? WeatherVariable.Temperature.Check(degrees) : null);
        });

        var range = kw.Count > 0 ? new HalfHourRange(kw.Keys.Min(), kw.Keys.Max() + 1) : throw file.Fault("the trial has no readings");
        Series Means(Dictionary<HalfHour, (double Sum, int Count)> sums) => Series.From(range, at => sums.TryGetValue(at, out (double Sum, int Count) one) ? one.Sum / one.Count : double.NaN);
        return new DeviceData(Path.GetFileName(file.Path), [], Means(kw), Means(celsius));

        static void Add(Dictionary<HalfHour, (double Sum, int Count)> sums, HalfHour at, double? value)
        {
            if (value is { } known)
            {
                sums[at] = (sums.GetValueOrDefault(at).Sum + known, sums.GetValueOrDefault(at).Count + 1);
            }
        }
    }

    /// <summary>A column has the time of day, or else the first has the row's number. Times that begin after midnight stamp the end of their period.</summary>
    private static DeviceData Profile(TableFile file)
    {
        int times = Math.Max(0, Array.FindIndex(file.Sample[file.Sample.Count / 2].Cells, cell => cell.Contains(':') && Position(cell) is not null));
        int firstRow = file.Sample.ToList().FindIndex(row => Position(row[times]) is not null);
        var table = new Table(file, firstRow > 0 ? file.Sample[firstRow - 1] : throw file.Fault("this is neither a trial with time and kw, nor a day's profile with a header and a column for the time of day"));
        (Column Column, double? Celsius)[] bands = [.. table.Columns.Select(column => (column, Celsius: Band(column.Name))).Where(band => band.Celsius is not null)];
        bands = bands.Length > 0 ? bands : [(new Column(times == 0 ? 1 : 0, table.Header[times == 0 ? 1 : 0]), null)];
        List<(double Position, double[] Values)> rows = [];
        table.ForEachRow(row => rows.Add(rows.Count > 2 * MinutesADay ? throw new InputException($"a day's profile has at most {MinutesADay:N0} rows") : (
            Position(row.Text(new Column(times, "the time of day"))) ?? throw new InputException("the time of day is not a time or a number"),
            [.. bands.Select(band => row.OptionalNumber(band.Column) is >= 0 and var value ? value : throw new InputException($"{InputException.Quote(band.Column.Name)} must be a number, not under 0"))])));

        bool stampsEnds = rows[0].Position > 0 && rows[^1].Position == 0 && rows.All(row => row.Position < 1) && rows[0].Position == rows.Where(row => row.Position > 0).Min(row => row.Position);
        double[][] day = [.. rows.DistinctBy(row => row.Position).OrderBy(row => stampsEnds && row.Position == 0 ? 1 : row.Position).Select(row => row.Values)];
        if (day.Length != 24 && (day.Length % HalfHour.PerDay != 0 || day.Length > MinutesADay))
        {
            throw file.Fault($"the profile has {day.Length:N0} times; a day needs 24, 48 or a multiple of 48 up to {MinutesADay:N0}");
        }

        string words = $"{Path.GetFileName(file.Path)} {bands[0].Column.Name}";
        bool? rest = words.Contains("weekend", StringComparison.OrdinalIgnoreCase) ? true : words.Contains("weekday", StringComparison.OrdinalIgnoreCase) ? false : null;
        DayShape[] shapes = [.. bands.Select((band, column) => new DayShape(
            [.. Enumerable.Range(0, HalfHour.PerDay).Select(i => day.Skip(i * day.Length / HalfHour.PerDay).Take(Math.Max(1, day.Length / HalfHour.PerDay)).Average(row => row[column]))], band.Celsius, rest))];
        return shapes.All(shape => shape.Values.Sum() > 0) ? new DeviceData(Path.GetFileName(file.Path), shapes, Series.Empty, Series.Empty) : throw file.Fault("a profile is zero all day");
    }

    /// <summary>A time as a share of the day, or a plain number.</summary>
    private static double? Position(string cell) => NumberText.TryParse(cell, '.', out double number) ? number
        : cell is "24:00" or "24:00:00" ? 1
        : cell.Contains(':') && DateTime.TryParse(cell, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out DateTime time) ? Math.Round(time.TimeOfDay.TotalMinutes) % MinutesADay / MinutesADay
        : null;

    private static double? Band(string name) => Temperatures().Match(name) is { Success: true } band
        ? band.Groups.Values.Skip(1).Average(end => double.Parse(end.Value.Replace(',', '.'), CultureInfo.InvariantCulture))
        : null;

    [GeneratedRegex(@"(-?\d{1,2}(?:[.,]\d+)?)\s*°?\s*C?\s*to\s*(-?\d{1,2}(?:[.,]\d+)?)", RegexOptions.IgnoreCase)]
    private static partial Regex Temperatures();

    [GeneratedRegex(@"\d{1,4}[-/.]\w{1,3}[-/.]\d{2,4}")]
    private static partial Regex Date();
}

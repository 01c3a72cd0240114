using Twin.Domain;

namespace Twin.Formats;

/// <summary>A case's <c>weather.csv</c>.</summary>
internal static class WeatherTable
{
    public static bool Recognises(TableFile file) => WeatherVariables.All.Any(variable => file.HasColumns("site", "time", variable.Column())) && !file.HasColumns("mw");

    public static List<WeatherRun> Read(TableFile file)
    {
        var table = Table.WithColumns(file, "site", "time");
        Column site = table.Require("site"), time = table.Require("time"), issued = table.Find("issued"), member = table.Find("member");
        Column[] variables = [.. WeatherVariables.All.Select(variable => table.Find(variable.Column()))];
        if (!variables.Any(column => column.Exists))
        {
            throw file.Fault($"there is no weather column; expected any of {string.Join(", ", variables.Select(column => column.Name))}", table.Header.Line);
        }

        List<WeatherRow> rows = [];
        table.ForEachRow(row => rows.Add(WeatherRow.Checked(
            row.Text(site),
            HalfHour.StartingAt(row.UtcTime(time)),
            row.IsAbsent(issued) ? null : row.UtcTime(issued),
            row.OptionalNumber(member),
            Array.ConvertAll(variables, row.OptionalNumber))));
        return WeatherRow.ToRuns(rows);
    }
}

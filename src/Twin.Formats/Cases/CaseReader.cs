using Twin.Domain;

namespace Twin.Formats;

/// <summary>Reads a case folder whole, so that a fault anywhere in it is found before anything is stored.</summary>
internal static class CaseReader
{
    /// <exception cref="InputException">Names the file, the line and the cause.</exception>
    public static Case Read(string folder, ReadOptions? options = null, ReadLog? log = null)
    {
        (options, log) = (options ?? new ReadOptions(), log ?? new ReadLog());
        if (!Directory.Exists(folder))
        {
            throw new InputException(File.Exists(folder) ? $"{folder} is a file, not a case folder" : $"{folder}: there is no such folder");
        }

        TableFile? Open(string name) => Find(folder, $"{name}.csv", $"{name}.csv.gz", $"{name}.tsv", $"{name}.xlsx", $"{name}.parquet") is { } path ? new TableFile(path, options, log) : null;

        TableFile? system = Open("system");
        var network = new Network(Open("network") is { } networkFile ? NetworkTable.Read(networkFile, Network.Empty)
            : system is not null ? [new Node("system", NodeKind.System, null, "System")]
            : throw new InputException($"{folder}: the case has no network.csv and no system.csv"));
        LocalCalendar calendar = Find(folder, "case.json") is { } settings ? CaseSettings.Read(settings) : LocalCalendar.England;
        Dictionary<string, MeterHistory> readings = Open("readings") is { } readingsFile ? ReadingsTable.Read(readingsFile, network) : [];
        List<WeatherRun> weather = Open("weather") is { } weatherFile ? WeatherTable.Read(weatherFile) : [];
        foreach (string site in network.Nodes.Select(node => node.WeatherSite).OfType<string>().Except(weather.Select(run => run.Site)))
        {
            log.Note("weather.csv", $"the site '{site}' that the network names has no rows");
        }

        List<FlexUnit> units = Open("units") is { } unitsFile ? UnitsTable.Read(unitsFile, network, isWhole: true) : [];
        return new Case(network, calendar, readings, weather)
        {
            System = system is null ? SystemData.Empty : SystemTable.Read(system),
            Flex = new FlexData(
                units,
                Open("meters") is { } metersFile ? MetersTable.Read(metersFile, units.Select(unit => unit.Id).ToHashSet()) : [],
                Open("events") is { } eventsFile ? EventsTable.Read(eventsFile, network) : []),
        };
    }

    /// <summary>Windows and macOS ignore the case of a name, so folders made there may have any.</summary>
    private static string? Find(string folder, params string[] names) =>
        Directory.GetFiles(folder).Where(path => names.Contains(Path.GetFileName(path), StringComparer.OrdinalIgnoreCase)).Order().ToArray() switch
        {
            [] => null,
            [var only] => only,
            var several => throw new InputException($"{folder}: it has both {string.Join(" and ", several.Select(Path.GetFileName))}; keep one"),
        };
}

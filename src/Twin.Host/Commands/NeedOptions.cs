using System.CommandLine;
using System.Globalization;
using Twin.Formats;
using Twin.Models;

namespace Twin.Host;

/// <summary>The options of <c>twin need</c> that shape the study, and the reading of the files that they name.</summary>
internal sealed class NeedOptions
{
    private readonly Option<string> node = new("--node") { Description = "The node to study.", HelpName = "ID", Required = true };
    private readonly Option<bool> observed = new("--observed") { Description = "Measure the days as they were, with no models." };
    private readonly Option<DateOnly> from = CommonOptions.Date("--from", "The first local day of an observed study."), to = CommonOptions.Date("--to", "The last local day of an observed study.");
    private readonly Option<int> cutOff = CommonOptions.Parsed("--cut-off", "HH:MM", "The local time at which a day starts. The default is midnight.", required: false, NeedRequest.ParseCutOff);
    private readonly Option<string[]> tables = Many("--scenarios", "PATH", "Future Energy Scenarios tables ED1 and ES1, a folder that holds them, or the node's own table.");
    private readonly Option<string[]> pathways = Many("--pathway", "NAME", "Pathways of those tables, or all.");
    private readonly Option<int[]> years = CommonOptions.Parsed("--year", "YEARS", "Their years, such as 2035, 2030,2035 or 2025-2035.", required: false, ParseYears);
    private readonly Option<double?> share = Number("--share", "N", "The node's share of the nation's new heat pumps and EVs. The default is its share of the peak.");
    private readonly Option<string[]> heat = Many("--heat", "FILE", "A heat-pump trial, or daily heat shapes."), evs = Many("--ev", "FILE", "An EV trial, or daily charging profiles.");
    private readonly Option<string> curtailed = new("--curtailed") { Description = "node,time,mw of output that was curtailed, to be added back.", HelpName = "FILE" };
    private readonly Option<string> population = new("--population") { Description = "site,population, which weighs the weather that demand meets.", HelpName = "FILE" };
    private readonly Option<double?> batteryMw = Number("--battery-mw", "MW", "A battery, to see how much of the need it covers."), batteryMwh = Number("--battery-mwh", "MWH", "What that battery holds.");
    private readonly Option<double?> linkMw = Number("--link-mw", "MW", "A link to another region.");
    private readonly Option<string> linkNode = new("--link-node") { Description = "That region, as a node of the case.", HelpName = "ID" };
    private readonly Option<string[]> linkDemand = Many("--link-demand", "FILE", "That region, as files of its demand."), linkWind = Many("--link-wind", "FILE", "Files of its wind output.");

    public NeedOptions(Command command)
    {
        from.Required = to.Required = false;
        Array.ForEach<Option>([node, observed, from, to, cutOff, tables, pathways, years, share, heat, evs, curtailed, population, batteryMw, batteryMwh, linkMw, linkNode, linkDemand, linkWind], command.Add);
    }

    public NeedRequest Request(ParseResult parsed)
    {
        DateOnly? Given(Option<DateOnly> option) => parsed.GetResult(option) is null ? null : parsed.GetValue(option);
        bool hasFiles = All(parsed, linkDemand).Length > 0;
        return (hasFiles && parsed.GetValue(linkNode) is not null) || (!hasFiles && All(parsed, linkWind).Length > 0)
            ? throw new InputException("give the far end of a link as --link-node, or as --link-demand with any --link-wind")
            : new NeedRequest(parsed.GetRequiredValue(node))
            {
                Observed = parsed.GetValue(observed),
                From = Given(from),
                To = Given(to),
                CutOff = parsed.GetValue(cutOff),
                Pathways = All(parsed, pathways),
                Years = parsed.GetValue(years) ?? [],
                Share = parsed.GetValue(share),
                BatteryMw = parsed.GetValue(batteryMw),
                BatteryMwh = parsed.GetValue(batteryMwh),
                LinkNode = parsed.GetValue(linkNode),
                LinkMw = parsed.GetValue(linkMw),
            }.Checked(hasFiles);
    }

    public NeedInputs Inputs(ParseResult parsed, Func<string, TableFile> open)
    {
        // A folder may hold other files too. Of two editions, the later name stands.
        FutureSize[] Sizes(string path) => !Directory.Exists(path) ? FutureTables.Read(open(path))
            : Directory.GetFiles(path, "*.csv*").Order(StringComparer.Ordinal).SelectMany(file => FutureTables.TryRead(open(file)) ?? []).Reverse().ToArray() is [_, ..] found ? found
            : throw new InputException($"{path}: the folder holds no scenario table");
        return All(parsed, tables).Aggregate(
            new NeedInputs([], [.. All(parsed, heat).Select(open).Select(DeviceFiles.Read)], [.. All(parsed, evs).Select(open).Select(DeviceFiles.Read)]),
            (all, path) => all.With(NeedInputs.None with { Futures = Sizes(path) }));
    }

    public NeedRegion[] Regions(ParseResult parsed, NeedRequest request, Case source, Func<string, TableFile> open)
    {
        Series Joined(Option<string[]> files) => MeterHistory.Layered([.. All(parsed, files).Select(open).Select(file => SeriesPower.Of(file, SeriesChoice.One(new MeasurementFile(file))))]).Mw;
        var regions = new CaseRegions(
            source, parsed.GetValue(curtailed) is { } lost ? ReadingsTable.Read(open(lost), source.Network) : [], parsed.GetValue(population) is { } weights ? PopulationTable.Read(open(weights)) : null);
        NeedRegion own = regions.Of(request.Node);
        return request.LinkNode is { } other ? [own, regions.Of(other)] : request.LinkMw is null ? [own] : [own, NeedRegion.Of("The linked region", Joined(linkDemand), Joined(linkWind), own)];
    }

    private static string[] All(ParseResult parsed, Option<string[]> option) => parsed.GetValue(option) ?? [];

    private static Option<string[]> Many(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = $"{helpName}...", AllowMultipleArgumentsPerToken = true, Arity = ArgumentArity.OneOrMore };

    private static Option<double?> Number(string name, string helpName, string description) => new(name) { Description = description, HelpName = helpName };

    private static int[] ParseYears(string text) => [.. text.Split(',').SelectMany(part =>
        part.Split('-').Select(end => int.TryParse(end, CultureInfo.InvariantCulture, out int year) && year is >= 1970 and <= 2200 ? year : 0).ToArray() is { Length: <= 2 } ends && ends[0] > 0 && ends[^1] >= ends[0]
            ? Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)
            : throw new InputException($"{InputException.Quote(text)} is not years such as 2035, 2030,2035 or 2025-2035"))];
}

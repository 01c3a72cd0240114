using Twin.Domain;

namespace Twin.Formats;

/// <summary>NGED's generation capacity register: its substations, and one estimated generator for each fuel at each of them.</summary>
internal sealed class NgedRegister(NgedLocations locations)
{
    private const string Capacity = "Latest_Connected_Export_Capacity_kVA";

    // The first of the words that a technology contains gives its fuel.
    private static readonly (string Word, string Fuel)[] Fuels =
    [
        ("photovoltaic", "solar"), ("wind", "wind"), ("stor", "storage"), ("hydrogen", "other"), ("hydro", "hydro"), ("landfill", "landfill gas"), ("sewage", "sewage gas"),
        ("bio", "biofuel"), ("waste", "waste"), ("chp", "chp"), ("oil", "oil"), ("fossil", "gas"), ("mixed", "mixed"),
    ];

    private readonly Dictionary<(string Area, NodeKind Kind, string Name), Node> substations = [];
    private readonly Dictionary<(string Parent, string Name, string Fuel), double> kva = [];
    private readonly HashSet<string> ids = [], underSeveral = [];

    public static bool Recognises(TableFile file) => file.HasColumns("GSP", "BSP", "Generator_Technology");

    public Network Read(TableFile file)
    {
        var table = Table.WithColumns(file, "GSP", "BSP", "Primary", "Generator_Technology", "Licence_Area", Capacity);
        Column area = table.Require("Licence_Area"), technology = table.Require("Generator_Technology"), connected = table.Require(Capacity);
        (Column Column, NodeKind Kind)[] levels = [(table.Require("GSP"), NodeKind.Gsp), (table.Require("BSP"), NodeKind.Bsp), (table.Require("Primary"), NodeKind.Primary)];
        table.ForEachRow(row =>
        {
            (double size, string fuel) = (row.OptionalNumber(connected) ?? 0, FuelOf(row.OptionalText(technology) ?? ""));
            Node host = Substation(row.Text(area), NodeKind.GspGroup, row.Text(area), parent: null);
            foreach ((Column column, NodeKind kind) in levels.Where(level => !row.IsAbsent(level.Column) && !IsPlaceholder(row.Text(level.Column))))
            {
                host = Substation(row.Text(area), kind, row.Text(column), host);
            }

            kva[(host.Id, host.Name, fuel)] = kva.GetValueOrDefault((host.Id, host.Name, fuel)) + Math.Max(0, size);
        });

        Node[] generators = [.. kva.Where(entry => entry.Value > 0).Select(entry =>
            new Node(ids.Claim($"{entry.Key.Parent}-{SubstationNames.Slug(entry.Key.Fuel)}"), NodeKind.Generator, entry.Key.Parent, $"{entry.Key.Name} {entry.Key.Fuel}")
            {
                CapacityMw = Math.Round(entry.Value / 1000, 6),
                Fuel = entry.Key.Fuel,
            })];
        Node[] sites = [.. substations.Values.Where(node => node.Kind != NodeKind.GspGroup)];
        file.Log.Note(file.Path, $"connected export capacity is added up by substation and fuel, with kVA taken as kW; {sites.Count(node => node.Location is not null):N0} of {sites.Length:N0} substations have a position in a locations file");
        if (underSeveral.Count > 0)
        {
            file.Log.Note(file.Path, $"{underSeveral.Count} substations are listed under more than one parent, and keep the first: {SeriesChoice.List(underSeveral)}");
        }

        return new Network(substations.Values.Concat(generators));
    }

    /// <summary>The register writes "33kV connection" or "To be confirmed" where a site has no substation at that level.</summary>
    private static bool IsPlaceholder(string name) => name.EndsWith("kV connection", StringComparison.OrdinalIgnoreCase) || Table.Key(name) == "tobeconfirmed";

    private static string FuelOf(string technology) => Fuels.FirstOrDefault(known => technology.Contains(known.Word, StringComparison.OrdinalIgnoreCase)).Fuel ?? "other";

    private Node Substation(string area, NodeKind kind, string name, Node? parent)
    {
        (string, NodeKind, string) key = (area, kind, SubstationNames.Slug(name));
        if (!substations.TryGetValue(key, out Node? node))
        {
            string id = ids.Claim(parent is null ? SubstationNames.Slug(name) : $"{SubstationNames.Place(name)}-{kind.Name()}");
            substations[key] = node = new Node(id, kind, parent?.Id, string.Join(' ', name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)))
            {
                Location = parent is null ? null : locations.Find(name, kind, parent.Location),
            }.Checked();
        }
        else if (node.Parent != parent?.Id && parent?.Kind == kind - 1)
        {
            // An earlier row may have named no substation at the level above, which this one now gives.
            if (substations.Values.First(above => above.Id == node.Parent).Kind < parent.Kind)
            {
                substations[key] = node = node with { Parent = parent.Id };
            }
            else
            {
                underSeveral.Add(node.Name);
            }
        }

        return node;
    }
}

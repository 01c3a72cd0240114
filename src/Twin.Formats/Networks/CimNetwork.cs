using Twin.Domain;

namespace Twin.Formats;

/// <summary>
/// The radial network in a CIM equipment model. Power is traced outward from the grid infeed through closed equipment,
/// and each substation with a transformer hangs from the last such substation on the shortest way to it.
/// </summary>
internal sealed class CimNetwork
{
    private readonly CimModel model;
    private readonly ILookup<string?, CimObject> endsOf, terminalsOf, terminalsAt;
    private readonly ILookup<CimObject?, CimObject> transformersIn;
    private readonly Dictionary<string, GeoPoint> positions = [];

    // By connectivity node, the substation that supplies it.
    private readonly Dictionary<string, Node?> supplier = [];
    private readonly Dictionary<CimObject, Node> substations = [];
    private readonly HashSet<string> ids = [];

    private CimNetwork(CimModel model)
    {
        this.model = model;
        endsOf = model.OfType("PowerTransformerEnd").ToLookup(end => end["PowerTransformer"]);
        terminalsOf = model.OfType("Terminal").ToLookup(terminal => terminal["ConductingEquipment"]);
        terminalsAt = model.OfType("Terminal").ToLookup(terminal => terminal["ConnectivityNode"]);
        transformersIn = model.OfType("PowerTransformer").ToLookup(SubstationOf);
        foreach (CimObject point in model.OfType("PositionPoint").OrderBy(point => point.Number("sequenceNumber")))
        {
            if ((model.Follow(point, "Location")?["PowerSystemResources"], point.Number("yPosition"), point.Number("xPosition")) is ({ } owner, { } lat and >= -90 and <= 90, { } lon and >= -180 and <= 180))
            {
                positions.TryAdd(owner, new GeoPoint(lat, lon));
            }
        }
    }

    /// <param name="paths">An equipment (EQ) file, and any geographical (GL) file that goes with it.</param>
    /// <exception cref="InputException">The files cannot be read, or hold no substation.</exception>
    public static Network Read(IReadOnlyList<string> paths, ReadLog log)
    {
        var reader = new CimNetwork(new CimModel(paths));
        reader.TraceFromInfeeds();
        if (reader.substations.Count == 0)
        {
            throw new FileException($"{paths[0]}: the CIM model has no substation with a connected transformer; a geographical (GL) file needs its equipment (EQ) file beside it");
        }

        Node[] nodes = [.. reader.substations.Values, .. reader.substations.SelectMany(pair => reader.Transformers(pair.Key, pair.Value)), .. reader.Generators()];
        log.Note(paths[0], $"MVA ratings are taken as MW; {reader.substations.Values.Count(node => node.Location is not null)} of {reader.substations.Count} substations have a position in degrees");
        return new Network(nodes);
    }

    private CimObject? SubstationOf(CimObject? contained)
    {
        for (int level = 0; contained is not null && contained.Type != "Substation" && level < Limits.Nesting; level++)
        {
            contained = model.Follow(contained, "EquipmentContainer") ?? model.Follow(contained, "VoltageLevel") ?? model.Follow(contained, "Substation");
        }

        return contained?.Type == "Substation" ? contained : null;
    }

    private double[] Voltages(CimObject transformer) =>
        [.. endsOf[transformer.Id].Select(end => end.Number("ratedU") ?? model.Follow(end, "BaseVoltage")?.Number("nominalVoltage") ?? 0).DefaultIfEmpty().Order()];

    /// <summary>Those at the substation's highest voltage. Any others take their power from these.</summary>
    private CimObject[] InfeedTransformers(CimObject substation) =>
        [.. transformersIn[substation].GroupBy(transformer => Voltages(transformer)[^1]).MaxBy(group => group.Key)!.OrderBy(transformer => transformer.Name, StringComparer.Ordinal)];

    private double? Rating(CimObject transformer) => endsOf[transformer.Id].Max(end => end.Number("ratedS")) is > 0 and var mva ? mva : null;

    /// <summary>Parts that no infeed reaches start from their highest-voltage transformer.</summary>
    private void TraceFromInfeeds()
    {
        foreach (CimObject source in model.OfType("ExternalNetworkInjection").Concat(model.OfType("PowerTransformer").OrderByDescending(transformer => Voltages(transformer)[^1])))
        {
            Queue<(CimObject Equipment, Node? From)> reached = new(source.Type == "PowerTransformer" && SubstationOf(source) is { } site && substations.ContainsKey(site) ? [] : [(source, null)]);
            while (reached.TryDequeue(out (CimObject Equipment, Node? From) next))
            {
                Node? from = next.Equipment.Type == "PowerTransformer" && SubstationOf(next.Equipment) is { } substation ? Enter(substation, next.From) : next.From;
                foreach (string node in terminalsOf[next.Equipment.Id].Select(terminal => terminal["ConnectivityNode"]).OfType<string>().Where(node => supplier.TryAdd(node, from)))
                {
                    foreach (CimObject equipment in terminalsAt[node].Select(terminal => model.Follow(terminal, "ConductingEquipment")).OfType<CimObject>().Where(one => one["normalOpen"] != "true"))
                    {
                        reached.Enqueue((equipment, from));
                    }
                }
            }
        }
    }

    private Node Enter(CimObject substation, Node? from)
    {
        if (!substations.TryGetValue(substation, out Node? node))
        {
            CimObject[] infeeds = InfeedTransformers(substation);
            double[] kv = Voltages(infeeds[0]);
            NodeKind kind = kv[^1] >= 200 ? NodeKind.Gsp : kv[0] >= 25 ? NodeKind.Bsp : kv[0] >= 1 ? NodeKind.Primary : NodeKind.Secondary;
            substations[substation] = node = new Node(ids.Claim(SubstationNames.Slug(substation.Name)), kind, from?.Id, substation.Name)
            {
                RatingMw = infeeds.All(transformer => Rating(transformer) is not null) ? infeeds.Sum(Rating) : null,
                Location = PositionOf(substation),
            };
        }

        return node;
    }

    /// <summary>One site is often several substations, one for each voltage, of which only one has a position.</summary>
    private GeoPoint? PositionOf(CimObject? substation) => substation is null ? null
        : positions.TryGetValue(substation.Id, out GeoPoint own) ? own
        : model.OfType("Substation").Where(other => positions.ContainsKey(other.Id) && SubstationNames.Place(other.Name) == SubstationNames.Place(substation.Name))
            .Select(other => (GeoPoint?)positions[other.Id]).FirstOrDefault();

    private IEnumerable<Node> Transformers(CimObject substation, Node parent) => InfeedTransformers(substation).Select(transformer =>
        new Node(ids.Claim($"{parent.Id}-{SubstationNames.Slug(transformer.Name).Split('-')[^1]}"), NodeKind.Transformer, parent.Id, transformer.Name) { RatingMw = Rating(transformer) });

    private IEnumerable<Node> Generators()
    {
        ILookup<string?, CimObject> machinesOf = model.Objects.Where(one => one["GeneratingUnit"] is not null).ToLookup(machine => machine["GeneratingUnit"]);
        foreach (CimObject unit in model.Objects.Where(one => one.Type.EndsWith("Unit", StringComparison.Ordinal)))
        {
            CimObject? machine = machinesOf[unit.Id].FirstOrDefault() ?? model.Follow(unit, "PowerElectronicsConnection");
            CimObject? site = SubstationOf(unit) ?? SubstationOf(machine);
            Node? parent = terminalsOf[machine?.Id ?? ""].Select(terminal => supplier.GetValueOrDefault(terminal["ConnectivityNode"] ?? "")).FirstOrDefault(node => node is not null)
                ?? (site is null ? null : substations.GetValueOrDefault(site));
            if (parent is not null && (unit.Number("maxOperatingP") ?? unit.Number("maxP") ?? machine?.Number("ratedS")) is >= 0 and var capacity)
            {
                string name = site is null ? unit.Name : $"{site.Name} {unit.Name}";
                yield return new Node(ids.Claim(SubstationNames.Slug(name)), NodeKind.Generator, parent.Id, name) { CapacityMw = capacity, Fuel = FuelOf(unit.Type), Location = PositionOf(site) };
            }
        }
    }

    private static string FuelOf(string type) => type switch
    {
        "PhotoVoltaicUnit" or "SolarGeneratingUnit" => "solar",
        "WindGeneratingUnit" or "PowerElectronicsWindUnit" => "wind",
        "HydroGeneratingUnit" => "hydro",
        "NuclearGeneratingUnit" => "nuclear",
        "ThermalGeneratingUnit" => "thermal",
        "BatteryUnit" => "storage",
        _ => "other",
    };
}

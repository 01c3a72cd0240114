namespace Twin.Host;

/// <summary>
/// The two GSPs, seven BSPs and thirteen primaries of SSEN's TRANSITION trial, at approximate positions. Everything below
/// them, and every size, is invented from the seed.
/// </summary>
internal sealed class OxfordshireNetwork
{
    public static readonly (string Site, GeoPoint Place)[] WeatherSites =
        [("oxford", new(51.76, -1.26)), ("bicester", new(51.92, -1.17)), ("benson", new(51.62, -1.10)), ("brize-norton", new(51.76, -1.57))];

    private static readonly (string Name, string Gsp, double Lat, double Lon)[] Bsps =
    [
        ("Oxford", "cowley", 51.747, -1.285), ("Drayton", "cowley", 51.640, -1.300), ("Headington", "cowley", 51.772, -1.195),
        ("Cowley Local", "cowley", 51.700, -1.205), ("Yarnton", "cowley", 51.812, -1.300), ("Witney", "cowley", 51.780, -1.490),
        ("Bicester North", "east-claydon", 51.922, -1.140),
    ];

    private static readonly (string Name, string Bsp, double Lat, double Lon, int Feeders)[] Primaries =
    [
        ("Oxford Primary", "Oxford", 51.751, -1.268, 12), ("University Parks", "Oxford", 51.768, -1.250, 10), ("Milton", "Drayton", 51.622, -1.285, 14),
        ("Arncott", "Headington", 51.853, -1.105, 7), ("Berinsfield", "Cowley Local", 51.660, -1.175, 8), ("Rose Hill", "Cowley Local", 51.727, -1.225, 10),
        ("Kennington", "Cowley Local", 51.708, -1.255, 6), ("Wallingford", "Cowley Local", 51.598, -1.132, 9), ("Yarnton Primary", "Yarnton", 51.825, -1.320, 10),
        ("Deddington", "Yarnton", 51.980, -1.320, 5), ("Eynsham", "Yarnton", 51.782, -1.378, 8), ("Bicester North Primary", "Bicester North", 51.918, -1.175, 10),
        ("Bicester", "Bicester North", 51.890, -1.148, 11),
    ];

    private static readonly string[] Fuels = ["solar", "solar", "chp", "solar", "wind", "solar", "landfill gas", "solar", "solar", "hydro"];

    private readonly List<Node> nodes = [];
    private readonly Dictionary<string, double> demand = [];
    private readonly Noise noise;

    public OxfordshireNetwork(Noise noise)
    {
        this.noise = noise;
        nodes.Add(new Node("gb", NodeKind.System, null, "Great Britain (trial area only)"));
        nodes.Add(new Node("southern", NodeKind.GspGroup, "gb", "Southern England"));
        nodes.Add(new Node("cowley", NodeKind.Gsp, "southern", "Cowley") { Location = new(51.712, -1.170) });
        nodes.Add(new Node("east-claydon", NodeKind.Gsp, "southern", "East Claydon") { Location = new(51.926, -0.910) });
        foreach ((string name, string gsp, double lat, double lon) in Bsps)
        {
            Add(new Node(BspId(name), NodeKind.Bsp, gsp, $"{name} BSP") { Location = new(lat, lon) }, ownDemandMw: name == "Witney" ? 55 : null);
        }

        foreach ((string name, string bsp, double lat, double lon, int feeders) in Primaries)
        {
            AddPrimary(new Node(Slug(name), NodeKind.Primary, BspId(bsp), name) { Location = new(lat, lon) }, feeders);
        }

        AddGenerators();
    }

    /// <summary>Without ratings, which depend on the simulated flows.</summary>
    public IReadOnlyList<Node> Nodes => nodes;

    /// <summary>The size of the demand at each metered node that none of its children carries.</summary>
    public IReadOnlyDictionary<string, double> OwnDemandMw => demand;

    private static string Slug(string name) => name.ToLowerInvariant().Replace(' ', '-');

    private static string BspId(string name) => $"{Slug(name)}-bsp";

    private static GeoPoint Offset(Node from, double turns, double km) =>
        new(Math.Round(from.Location!.Value.Lat + (km / 111 * double.CosPi(2 * turns)), 5), Math.Round(from.Location.Value.Lon + (km / 69 * double.SinPi(2 * turns)), 5));

    private void Add(Node node, double? ownDemandMw)
    {
        GeoPoint at = node.Location!.Value;
        nodes.Add(node with { WeatherSite = WeatherSites.MinBy(site => site.Place.KmTo(at)).Site });
        if (ownDemandMw is { } size)
        {
            demand[node.Id] = size;
        }
    }

    private void AddPrimary(Node primary, int feeders)
    {
        Add(primary, ownDemandMw: 0.03 * feeders);
        for (int number = 1; number <= feeders; number++)
        {
            Noise own = noise.For(primary.Id).For(number);
            var feeder = new Node($"{primary.Id}-f{number:00}", NodeKind.Feeder, primary.Id, $"{primary.Name} feeder {number}")
            {
                Location = Offset(primary, (number + own.For("turn").Between(0, 0.6)) / feeders, own.For("length").Between(0.9, 1.7)),
                NormallyOpen = number == 9,
            };
            Add(feeder, feeder.NormallyOpen ? 0.02 : own.For("size").Between(0.6, 2.8));
            for (int secondary = 1; feeder.Id == "rose-hill-f01" && secondary <= 3; secondary++)
            {
                Add(new Node($"{feeder.Id}-s{secondary}", NodeKind.Secondary, feeder.Id, $"Rose Hill secondary {secondary}") { Location = Offset(feeder, secondary / 6.0 - 0.2, 0.4) }, 0.25);
            }
        }

        for (int number = 1; primary.Id == "bicester" && number <= 2; number++)
        {
            Add(new Node($"{primary.Id}-t{number}", NodeKind.Transformer, primary.Id, $"{primary.Name} T{number}") { Location = Offset(primary, number / 2.0 + 0.25, 0.3) }, null);
        }
    }

    /// <summary>Thirty: large ones at a BSP, middling ones at a primary and small ones, half of them unmetered, on feeders.</summary>
    private void AddGenerators()
    {
        Node[] Of(NodeKind kind) => [.. nodes.Where(node => node.Kind == kind && !node.NormallyOpen).OrderBy(node => noise.For(node.Id).Uniform())];
        Node[] hosts = [.. Of(NodeKind.Bsp).Take(4), .. Of(NodeKind.Primary).Take(8), .. Of(NodeKind.Feeder).Take(18)];
        foreach ((int index, Node host) in hosts.Index())
        {
            Noise own = noise.For("generator").For(index);
            string fuel = Fuels[index % Fuels.Length];
            double size = (host.Kind == NodeKind.Bsp ? 14 : host.Kind == NodeKind.Primary ? 5 : 1.6) * (fuel is "solar" or "wind" ? 1 : 0.35);
            Add(
                new Node($"{host.Id}-{Slug(fuel)}", NodeKind.Generator, host.Id, $"{host.Name} {(fuel == "chp" ? "CHP" : fuel)}")
                {
                    Location = Offset(host, own.For("turn").Uniform(), host.Kind == NodeKind.Feeder ? 0.6 : 2.3),
                    CapacityMw = Math.Round(size * own.For("size").Between(0.6, 1.5), 1),
                    Fuel = fuel,
                    Metered = host.Kind != NodeKind.Feeder || index % 2 == 0,
                },
                null);
        }
    }
}

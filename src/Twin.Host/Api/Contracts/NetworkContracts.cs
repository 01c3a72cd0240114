using System.Globalization;
using System.Text.Json.Serialization;

namespace Twin.Host;

/// <summary>A node of the network.</summary>
/// <param name="Kind">system, gsp_group, gsp, bsp, primary, transformer, feeder, secondary, generator or portfolio.</param>
/// <param name="Metered">Whether a generator has readings. One without is estimated from its capacity.</param>
/// <param name="Weather">The weather site. Without one, a node takes its nearest ancestor's.</param>
/// <param name="Commissioned">A generator's first day, as yyyy-MM-dd.</param>
/// <param name="LoadFactor">For an estimated generator: solar's peak output, or any other's mean, as a share of capacity.</param>
/// <param name="Provider">Who runs a portfolio. The default is the portfolio's own id.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record NodeBody(
    string? Id = null,
    string? Kind = null,
    string? Parent = null,
    string? Name = null,
    double? Lat = null,
    double? Lon = null,
    double? RatingMw = null,
    double? CapacityMw = null,
    string? Fuel = null,
    bool? Metered = null,
    string? Weather = null,
    string? Commissioned = null,
    bool? NormallyOpen = null,
    double? LoadFactor = null,
    string? Provider = null)
{
    public static NodeBody From(Node node) => new(
        node.Id, node.Kind.Name(), node.Parent, node.Name, node.Location?.Lat, node.Location?.Lon, node.RatingMw, node.CapacityMw,
        node.Fuel, node.Metered, node.WeatherSite, node.Commissioned?.ToString("O", CultureInfo.InvariantCulture), node.NormallyOpen, node.LoadFactor, node.Provider);

    public Node ToNode() => new Node(Id ?? throw Problems.Missing("id"), NodeKinds.Parse(Kind ?? throw Problems.Missing("kind")), Parent is "" ? null : Parent, Name ?? Id)
    {
        Location = GeoPoint.From(Lat, Lon),
        RatingMw = RatingMw,
        CapacityMw = CapacityMw,
        Fuel = Fuel,
        Metered = Metered ?? false,
        WeatherSite = Weather,
        Commissioned = Commissioned is null ? null : DateOnly.FromDateTime(RouteValues.Time("commissioned", Commissioned).DateTime),
        NormallyOpen = NormallyOpen ?? false,
        LoadFactor = LoadFactor,
        Provider = Provider,
    }.Checked();
}

/// <param name="Next">The address of the next page; null on the last.</param>
internal sealed record NodePage(IReadOnlyList<NodeBody> Items, string? Next);

/// <param name="Nodes">Added, or replacing those with their ids, all or none.</param>
/// <param name="TimeZone">An IANA name. Left out, the calendar is kept.</param>
/// <param name="Holidays">Left out, a new time zone takes England's bank holidays.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record NetworkBody(IReadOnlyList<NodeBody?>? Nodes = null, string? TimeZone = null, IReadOnlyList<DateOnly>? Holidays = null)
{
    public static NetworkBody From(IEnumerable<Node> nodes, LocalCalendar? calendar) => new([.. nodes.Select(NodeBody.From)], calendar?.Zone.Id, calendar?.ListedHolidays);

    public LocalCalendar? ToCalendar() =>
        TimeZone is not null ? new LocalCalendar(TimeZone, Holidays) : Holidays is null ? null : throw new InputException("holidays need a timeZone beside them");
}

/// <param name="Nodes">How many nodes the network now has.</param>
internal sealed record NetworkReply(int Nodes);

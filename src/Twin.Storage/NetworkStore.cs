using System.Globalization;
using Twin.Domain;

namespace Twin.Storage;

internal sealed record StoredNetwork(long Version, Network Network, LocalCalendar Calendar)
{
    /// <summary>In order of time.</summary>
    public IReadOnlyList<Move> Moves { get; init; } = [];

    public NetworkHistory History => field ??= new NetworkHistory(Network, [.. Moves.Where(move => move.IsApplied)]);
}

/// <summary>The nodes, their moves and the calendar, cached until their stored version changes.</summary>
internal sealed class NetworkStore(Database database, Counters counters, Settings settings)
{
    private const string CalendarSetting = "calendar", MovesSetting = "moves";

    private volatile StoredNetwork cached = new(0, Network.Empty, LocalCalendar.England);

    public async Task<StoredNetwork> CurrentAsync()
    {
        StoredNetwork current = cached;
        for (long version; (version = await counters.ReadAsync(Counter.Network)) != current.Version;)
        {
            List<NodeRow> rows = await database.QueryAsync<NodeRow>("""
                SELECT id, kind, parent, name, lat, lon, rating_mw AS RatingMw, capacity_mw AS CapacityMw, fuel, metered,
                    weather_site AS WeatherSite, commissioned, normally_open AS NormallyOpen, load_factor AS LoadFactor, provider
                FROM nodes
                """);
            CalendarRow? calendar = await settings.ReadAsync<CalendarRow>(CalendarSetting);
            cached = current = new StoredNetwork(
                version,
                new Network(rows.Select(row => row.ToNode())),
                calendar is null ? LocalCalendar.England : new LocalCalendar(calendar.TimeZone, calendar.Holidays))
            {
                Moves = await settings.ReadAsync<string>(MovesSetting) is { } moves ? StoredJson.Read<Move[]>(moves) : [],
            };
        }

        return current;
    }

    /// <summary>Stores a change whole or not at all. If another came first, it is made again on top of that one.</summary>
    /// <param name="calendar">Null keeps the calendar.</param>
    /// <returns>The network before and after.</returns>
    /// <exception cref="InputException">The change is refused.</exception>
    public Task<(StoredNetwork Before, StoredNetwork After)> ChangeAsync(Func<Network, Network> change, LocalCalendar? calendar = null) =>
        ChangeWithMovesAsync(before => (change(before.Network), before.Moves), calendar);

    /// <inheritdoc cref="ChangeAsync"/>
    public async Task<(StoredNetwork Before, StoredNetwork After)> ChangeWithMovesAsync(Func<StoredNetwork, (Network, IReadOnlyList<Move>)> change, LocalCalendar? calendar = null)
    {
        while (true)
        {
            StoredNetwork before = await CurrentAsync();
            (Network network, IReadOnlyList<Move> moves) = change(before);
            var after = new StoredNetwork(before.Version + 1, network, calendar ?? before.Calendar) { Moves = moves };
            if (after.Network.Nodes.SequenceEqual(before.Network.Nodes) && after.Calendar.Key == before.Calendar.Key && moves.SequenceEqual(before.Moves))
            {
                return (before, before);
            }

            try
            {
                await database.WriteAsync(transaction => Write(transaction, before, after));
                return (before, cached = after);
            }
            catch (OvertakenException)
            {
                continue;
            }
        }
    }

    private static void Write(Transaction transaction, StoredNetwork before, StoredNetwork after)
    {
        if (Counters.Increment(transaction, Counter.Network) != after.Version)
        {
            throw new OvertakenException();
        }

        foreach (Node stale in before.Network.Nodes.Where(node => node != after.Network.Find(node.Id)))
        {
            transaction.Queue("DELETE FROM nodes WHERE id = @p0", stale.Id);
        }

        foreach (Node node in after.Network.Nodes.Where(node => node != before.Network.Find(node.Id)))
        {
            transaction.Queue(
                "INSERT INTO nodes VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6, @p7, @p8, @p9, @p10, @p11, @p12, @p13, @p14)",
                node.Id, (int)node.Kind, node.Parent, node.Name, node.Location?.Lat, node.Location?.Lon, node.RatingMw, node.CapacityMw,
                node.Fuel, node.Metered, node.WeatherSite, node.Commissioned?.ToString("O", CultureInfo.InvariantCulture), node.NormallyOpen, node.LoadFactor, node.Provider);
        }

        Settings.Write(transaction, MovesSetting, StoredJson.Write(after.Moves));
        Settings.Write(transaction, CalendarSetting, new CalendarRow(after.Calendar.Zone.Id, after.Calendar.ListedHolidays));
    }

    private sealed class OvertakenException : Exception;

    private sealed record CalendarRow(string TimeZone, IReadOnlyList<DateOnly>? Holidays);

    private sealed class NodeRow
    {
        public required string Id { get; init; }

        public NodeKind Kind { get; init; }

        public string? Parent { get; init; }

        public required string Name { get; init; }

        public double? Lat { get; init; }

        public double? Lon { get; init; }

        public double? RatingMw { get; init; }

        public double? CapacityMw { get; init; }

        public string? Fuel { get; init; }

        public bool Metered { get; init; }

        public string? WeatherSite { get; init; }

        public string? Commissioned { get; init; }

        public bool NormallyOpen { get; init; }

        public double? LoadFactor { get; init; }

        public string? Provider { get; init; }

        public Node ToNode() => new(Id, Kind, Parent, Name)
        {
            Location = GeoPoint.From(Lat, Lon),
            RatingMw = RatingMw,
            CapacityMw = CapacityMw,
            Fuel = Fuel,
            Metered = Metered,
            WeatherSite = WeatherSite,
            Commissioned = Commissioned is null ? null : DateOnly.Parse(Commissioned, CultureInfo.InvariantCulture),
            NormallyOpen = NormallyOpen,
            LoadFactor = LoadFactor,
            Provider = Provider,
        };
    }
}

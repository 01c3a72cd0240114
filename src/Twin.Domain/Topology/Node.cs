namespace Twin.Domain;

/// <summary>A position in degrees, north and east positive.</summary>
internal readonly record struct GeoPoint(double Lat, double Lon)
{
    /// <exception cref="InputException">Only one of the two is given.</exception>
    public static GeoPoint? From(double? lat, double? lon) => (lat, lon) switch
    {
        (null, null) => null,
        ({ } north, { } east) => new GeoPoint(north, east),
        _ => throw new InputException("lat and lon must be given together"),
    };

    /// <summary>On a flat map, which is close enough within a country.</summary>
    public double KmTo(GeoPoint other) => 111.2 * double.Hypot(Lat - other.Lat, (Lon - other.Lon) * double.CosPi((Lat + other.Lat) / 360));
}

/// <summary>How a generator's output is modelled.</summary>
internal enum FuelClass
{
    Other,
    Solar,
    Wind,
}

/// <summary>One asset of the network.</summary>
internal sealed record Node(string Id, NodeKind Kind, string? Parent, string Name)
{
    public const int LongestId = 128;
    public const int LongestName = 256;

    public GeoPoint? Location { get; init; }

    public double? RatingMw { get; init; }

    public double? CapacityMw { get; init; }

    public string? Fuel { get; init; }

    /// <summary>Whether a generator has readings. Any other node is metered from its first reading on.</summary>
    public bool Metered { get; init; }

    /// <summary>For an estimated generator, in place of its fuel's default: solar's peak output, or any other's mean, as a share of capacity.</summary>
    public double? LoadFactor { get; init; }

    public string? WeatherSite { get; init; }

    public DateOnly? Commissioned { get; init; }

    /// <summary>A feeder that carries load only during switching, so that its recent past says nothing of its future.</summary>
    public bool NormallyOpen { get; init; }

    /// <summary>Who runs a portfolio. Null takes the portfolio's own id.</summary>
    public string? Provider { get; init; }

    public string ProviderId => Provider ?? Id;

    public bool IsGenerator => Kind == NodeKind.Generator;

    /// <summary>Why readings sent for this node would have no effect; null where they would.</summary>
    public string? WarningAboutReadings =>
        IsGenerator && !Metered ? $"generator '{Id}' is not marked as metered, so its readings are kept but its output is still estimated" : null;

    public FuelClass FuelClass => Fuel?.ToLowerInvariant() switch
    {
        { } fuel when fuel is "pv" || fuel.Contains("solar") || fuel.Contains("photovoltaic") => FuelClass.Solar,
        { } fuel when fuel.Contains("wind") => FuelClass.Wind,
        _ => FuelClass.Other,
    };

    /// <summary>Checks an id of a node or of a weather site.</summary>
    /// <exception cref="InputException">It is empty, too long, or cannot stand in a URL.</exception>
    public static string CheckId(string what, string id) =>
        id.Length is 0 or > LongestId || id != id.Trim() || id.Any(char.IsControl) || id is "." or ".."
            ? throw new InputException(
                $"{what} {InputException.Quote(id)} must have 1 to {LongestId} characters, with no control characters or outer spaces, and not be '.' or '..'")
            : id;

    /// <exception cref="InputException">A field is out of range.</exception>
    public Node Checked()
    {
        CheckId("node id", Id);
        if (WeatherSite is not null)
        {
            CheckId($"node '{Id}': weather site", WeatherSite);
        }

        if (Provider is not null)
        {
            CheckId($"node '{Id}': provider", Provider);
        }

        string? fault =
            Name.Length > LongestName || Fuel?.Length > LongestName ? $"its name and fuel may have at most {LongestName} characters"
            : Location is { } at && !(Math.Abs(at.Lat) <= 90 && Math.Abs(at.Lon) <= 180) ? $"latitude {at.Lat} and longitude {at.Lon} are not on the globe"
            : RatingMw is { } rating && !(rating is > 0 and <= Reading.LargestMw) ? $"its rating must be a positive number of MW, not {rating}"
            : CapacityMw is { } capacity && !(capacity is >= 0 and <= Reading.LargestMw) ? $"its capacity must be 0 or a positive number of MW, not {capacity}"
            : LoadFactor is { } share && !(share is >= 0 and <= 1) ? $"its load factor must be from 0 to 1, not {share}"
            : IsGenerator && !Metered && CapacityMw is null ? "a generator without a meter needs a capacity, from which it is estimated"
            : null;
        return fault is null ? this : throw new InputException($"node '{Id}': {fault}");
    }
}

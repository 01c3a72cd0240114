namespace Twin.Domain;

/// <summary>The inflexible parts of a node's flow. The numbers are stored: never change one.</summary>
internal enum NeedPart
{
    Demand = 0,
    Wind = 1,
    EmbeddedWind = 2,
    Solar = 3,
    Hydro = 4,
    HeatPumps = 5,
    Evs = 6,
}

/// <summary>The size of one part in one year of a pathway.</summary>
/// <param name="Value">Demand's peak without heat pumps and EVs in MW, a generator's capacity in MW, or GWh a year of heat pumps or EVs.</param>
/// <param name="IsLocal">It describes the studied node itself, and its heat pumps and EVs are on top of today's. Otherwise it is the nation's.</param>
internal sealed record FutureSize(string Pathway, int Year, NeedPart Part, double Value, bool IsLocal = false);

/// <summary>How a day's use is spread over 48 local half-hours, in any unit.</summary>
/// <param name="Celsius">The middle of the band of daily temperatures that it is for; null is any.</param>
/// <param name="RestDay">Null is any day.</param>
internal sealed record DayShape(double[] Values, double? Celsius = null, bool? RestDay = null);

/// <summary>What one file tells of heat pumps or EVs: day shapes, or a trial's mean power and the temperatures that it met.</summary>
internal sealed record DeviceData(string Source, DayShape[] Shapes, Series TrialKw, Series TrialCelsius);

/// <summary>What a study draws on beside the node's own history.</summary>
internal sealed record NeedInputs(FutureSize[] Futures, DeviceData[] Heat, DeviceData[] Evs)
{
    public static NeedInputs None { get; } = new([], [], []);

    /// <summary>Where both give a size, the later one's stands.</summary>
    public NeedInputs With(NeedInputs later) =>
        new([.. later.Futures.Concat(Futures).DistinctBy(size => (size.Pathway, size.Year, size.Part))], [.. Heat, .. later.Heat], [.. Evs, .. later.Evs]);
}

internal static class NeedParts
{
    private static readonly string[] Names = ["demand", "wind", "embedded_wind", "solar", "hydro", "heat_pumps", "evs"];

    public static string Name(this NeedPart part) => Names[(int)part];

    public static bool IsGeneration(this NeedPart part) => part is >= NeedPart.Wind and <= NeedPart.Hydro;
}

namespace Twin.Domain;

/// <summary>Everything that some files add to a twin, read and checked but not yet stored.</summary>
internal sealed class Import
{
    /// <summary>By id; each is added, or replaces the node with its id.</summary>
    public Dictionary<string, Node> Nodes { get; } = [];

    /// <summary>Null keeps the twin's calendar.</summary>
    public LocalCalendar? Calendar { get; set; }

    public List<WeatherRun> Weather { get; } = [];

    /// <summary>By node id.</summary>
    public Dictionary<string, MeterHistory> Readings { get; } = [];

    public List<Signal> Signals { get; } = [];

    /// <summary>By signal id, in order of arrival.</summary>
    public Dictionary<string, SignalSample[]> Samples { get; } = [];

    public FlexData Flex { get; set; } = FlexData.Empty;

    public SystemData System { get; set; } = SystemData.Empty;

    /// <summary>Where the node already has readings here for the same times, the new ones stand.</summary>
    public void AddReadings(string node, MeterHistory readings) =>
        Readings[node] = Readings.TryGetValue(node, out MeterHistory? earlier) ? MeterHistory.Layered([earlier, readings]) : readings;
}

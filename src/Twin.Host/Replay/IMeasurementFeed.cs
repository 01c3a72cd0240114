namespace Twin.Host;

/// <summary>Readings, by node, weather, flexibility data and the system's data that arrive together.</summary>
internal sealed record Delivery(IReadOnlyDictionary<string, MeterHistory> Readings, IReadOnlyList<WeatherRun> Weather, FlexData Flex, SystemData System);

/// <summary>A source of measurements that can say what became known when.</summary>
internal interface IMeasurementFeed
{
    Network Network { get; }

    /// <summary>Null leaves the twin's calendar as it is.</summary>
    LocalCalendar? Calendar { get; }

    /// <summary>Nothing becomes known after the start of this half-hour.</summary>
    HalfHour End { get; }

    /// <summary>What is known at the start of <paramref name="now"/> and was not at the start of <paramref name="before"/>.</summary>
    /// <param name="before">Null gives all that is known.</param>
    /// <param name="recent">The twin's events of the last day. Only a simulation can respond to them.</param>
    Delivery KnownSince(HalfHour? before, HalfHour now, IReadOnlyList<FlexEvent> recent);
}

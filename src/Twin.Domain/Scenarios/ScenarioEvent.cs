namespace Twin.Domain;

/// <summary>The numbers are stored: never change one.</summary>
internal enum EventType
{
    GeneratorOutage = 0,
    Curtailment = 1,
    NewConnection = 2,
    LoadStep = 3,
    LoadScale = 4,
    EvUptake = 5,
    HeatPumpUptake = 6,
    SolarUptake = 7,
    Battery = 8,
    LoadTransfer = 9,
    TransformerOutage = 10,
    NewRating = 11,
    WeatherChange = 12,
    FlexibilityEvent = 13,
}

/// <param name="Share">Of the flow that is transferred.</param>
internal sealed record TransferTarget(string Node, double Share);

/// <summary>Something that might happen at a node, for a span of time. Each type reads only some of the sizes.</summary>
internal sealed record ScenarioEvent(EventType Type, string Node, HalfHourRange Span)
{
    /// <summary>Its number in its scenario, from 1. None is used twice.</summary>
    public int Number { get; init; }

    /// <summary>Chosen by the sender, so that sending it again adds nothing.</summary>
    public string? Key { get; init; }

    /// <summary>It has been carried out, and so is part of the live twin and no longer of the scenario.</summary>
    public bool IsDispatched { get; init; }

    public double? Mw { get; init; }

    public double? Mwh { get; init; }

    public double? Share { get; init; }

    public double? Factor { get; init; }

    public double? Count { get; init; }

    public string? Fuel { get; init; }

    public TransferTarget[]? Targets { get; init; }

    /// <summary>For a transfer: the node itself moves with its load, so only the nodes above it change.</summary>
    public bool KeepsItsOwnFlow { get; init; }

    public double? TemperatureC { get; init; }

    public double? IrradianceFactor { get; init; }

    public double? WindFactor { get; init; }

    public Direction? Direction { get; init; }

    public double? PriceGbpKwh { get; init; }

    public string? Provider { get; init; }

    public string TypeName => NameOf(Type);

    public IEnumerable<string> NamedNodes => (Targets ?? []).Select(target => target.Node).Prepend(Node);

    /// <summary>As the API spells it: generatorOutage.</summary>
    public static string NameOf(EventType type) => System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(type.ToString());
}

/// <summary>A named list of events, laid over the live twin.</summary>
/// <param name="Owner">The name of the key that made it.</param>
internal sealed record Scenario(string Id, string Name, string Owner, DateTimeOffset CreatedAt, ScenarioEvent[] Events)
{
    public const int MostEvents = 500, MostKeys = 10_000, KeptHours = 24;

    /// <summary>Rises with every change.</summary>
    public int Revision { get; init; }

    /// <summary>The run on which it stands; null follows the live forecast.</summary>
    public HalfHour? Pinned { get; init; }

    /// <summary>In real time; null once it is saved.</summary>
    public DateTimeOffset? ExpiresAt { get; init; }

    public int LastNumber { get; init; }

    /// <summary>Those of every event that it has had, so that a late retry cannot bring back one that was undone.</summary>
    public string[] Keys { get; init; } = [];

    /// <summary>With those of the events that it has not had before, numbered.</summary>
    /// <exception cref="InputException">It would pass a limit, or a key has been used for another event.</exception>
    public Scenario With(IEnumerable<ScenarioEvent> added)
    {
        (List<ScenarioEvent> events, HashSet<string> keys, int number) = ([.. Events], [.. Keys], LastNumber);
        foreach (ScenarioEvent sent in added)
        {
            if (sent.Key is null || keys.Add(sent.Key))
            {
                events.Add(sent with { Number = ++number });
            }
            else if (events.Find(held => held.Key == sent.Key) is { } held && !StoredJson.AreSame(held with { Number = 0, IsDispatched = false }, sent))
            {
                throw new ConflictException($"the key {InputException.Quote(sent.Key)} was used for another event");
            }
        }

        return events.Count > MostEvents || keys.Count > MostKeys
            ? throw new InputException($"a scenario may hold {MostEvents} events, and see {MostKeys:N0} keys in its life")
            : number == LastNumber ? this : this with { Events = [.. events], Keys = [.. keys], LastNumber = number };
    }
}

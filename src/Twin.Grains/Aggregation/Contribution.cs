using Twin.Domain;

namespace Twin.Grains;

/// <summary>
/// What a child tells its parent: an absolute value with a version, never a change. A repeat or a reordering is harmless,
/// and the next one makes good any that was lost.
/// </summary>
[GenerateSerializer, Immutable, Alias("contribution")]
internal abstract record Contribution
{
    [Id(0)]
    public required string Child { get; init; }

    [Id(1)]
    public required long Version { get; init; }
}

/// <summary>The child's observations around the present, and enough versions to tell whether any others changed.</summary>
[GenerateSerializer, Immutable, Alias("history-contribution")]
internal sealed record HistoryContribution : Contribution
{
    /// <summary>Whole UTC days.</summary>
    [Id(0)]
    public required Observations Recent { get; init; }

    /// <summary>For each day of <see cref="Recent"/>, the version that last changed it.</summary>
    [Id(1)]
    public required long[] DayVersions { get; init; }

    /// <summary>No day outside <see cref="Recent"/> changed after this version.</summary>
    [Id(2)]
    public required long ElsewhereVersion { get; init; }
}

[GenerateSerializer, Immutable, Alias("forecast-contribution")]
internal sealed record ForecastContribution : Contribution
{
    /// <summary>A <see cref="Models.SharedForecast"/>; empty where the child has none.</summary>
    [Id(0)]
    public required byte[] Block { get; init; }
}

/// <summary>The flexibility at and below the child. Its version orders only those made for one version of the network.</summary>
[GenerateSerializer, Immutable, Alias("flex-contribution")]
internal sealed record FlexContribution : Contribution
{
    [Id(0)]
    public required long NetworkVersion { get; init; }

    [Id(1)]
    public required Models.FlexArea Area { get; init; }
}

/// <summary>All that a scenario changes at and below the child. Its version orders only those of one epoch.</summary>
[GenerateSerializer, Immutable, Alias("scenario-contribution")]
internal sealed record ScenarioContribution : Contribution
{
    [Id(0)]
    public required long Epoch { get; init; }

    /// <summary>The scenario's latest revision that it includes.</summary>
    [Id(1)]
    public required int Revision { get; init; }

    /// <summary>A <see cref="Models.Delta"/>.</summary>
    [Id(2)]
    public required byte[] Block { get; init; }
}

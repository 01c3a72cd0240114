using Twin.Domain;

namespace Twin.Grains;

/// <summary>What a node's grain persists through Orleans. Its history and forecasts are blocks in the same database.</summary>
[GenerateSerializer, Alias("node-state")]
internal sealed class NodeState
{
    /// <summary>The <see cref="NodePlace.Fingerprint"/> for which the observations and the model were made.</summary>
    [Id(0)]
    public string? Fingerprint { get; set; }

    /// <summary>A <see cref="Models.NodeModelState"/>: the fitted model, its optimisation parameters and its recent errors. Here only until <see cref="NodeForecasts"/> has put it away.</summary>
    [Id(1)]
    public byte[]? Model { get; private set; }

    /// <summary>The model's latest <see cref="Models.OwnForecast"/>, kept so that a child's late forecast can be combined with it. Null for a node without children.</summary>
    [Id(2)]
    public byte[]? OwnForecast { get; set; }

    [Id(3)]
    public long RefitRequestsSeen { get; set; }

    /// <summary>Set by a backfill, so that the next run fits the model again.</summary>
    [Id(4)]
    public bool RefitDue { get; set; }

    /// <summary>By child, the history version included here. It may lag, which only repeats work after a restart.</summary>
    [Id(5)]
    public Dictionary<string, long> AppliedVersions { get; set; } = [];

    /// <summary>When the readings were last reviewed for faults.</summary>
    [Id(6)]
    public HalfHour? LastReview { get; set; }

    /// <summary>The earliest reading that has changed since then and that the next review would not reach by itself.</summary>
    [Id(7)]
    public HalfHour? ReviewFrom { get; set; }

    /// <summary>For a generator, how far back its modelled output was wanted when it was last stored in full.</summary>
    [Id(8)]
    public HalfHour? StandInFrom { get; set; }

    /// <summary>The history version against which forecasts have been scored. It may lag, which only repeats work after a restart.</summary>
    [Id(9)]
    public long ScoredVersion { get; set; }

    /// <summary>Whether the model has a stored record of its own, which stands unless <see cref="Model"/> is set.</summary>
    [Id(10)]
    public bool ModelIsApart { get; private set; }

    public bool HasModel => Model is not null || ModelIsApart;

    /// <summary>Replaces the model, wherever it was. Null leaves the node without one.</summary>
    public void SetModel(byte[]? model) => (Model, ModelIsApart) = (model, false);

    /// <summary>Lets go of a model that now has its own record, unless another has replaced it meanwhile.</summary>
    public void ReleaseModel(byte[] stored) => (Model, ModelIsApart) = Model == stored ? (null, true) : (Model, ModelIsApart);
}

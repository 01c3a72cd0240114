namespace Twin.Models;

/// <summary>Some demand and some generation in MW, with how each may miss: a node's whole forecast, or a change to one. Missing is zero. Deltas add.</summary>
internal sealed record Delta(Series Demand, Series Generation, ErrorPart DemandError, ErrorPart GenerationError)
{
    public static Delta None { get; } = new(Series.Empty, Series.Empty, ErrorPart.None, ErrorPart.None);

    public HalfHourRange Range => Demand.Range.Cover(Generation.Range);

    public static Delta OfDemand(Series mw, ErrorPart? error = null) => None with { Demand = mw, DemandError = error ?? ErrorPart.None };

    public static Delta OfGeneration(Series mw, ErrorPart? error = null) => None with { Generation = mw, GenerationError = error ?? ErrorPart.None };

    public static Delta Sum(IEnumerable<Delta> parts) => parts.Aggregate(None, (sum, part) => sum.Plus(part));

    public static Delta FromBytes(byte[] block) => BlockEncoding.Decode(block, 1, (reader, _) =>
        reader.ReadList(reader.ReadSeries) is [var demand, var generation, .. var rest] ? new Delta(demand, generation, new(rest[4], rest[0], rest[1]), new(rest[5], rest[2], rest[3])) : None);

    public byte[] ToBytes() => BlockEncoding.Encode(1, writer => writer.WriteList<Series>([.. Parts(), DemandError.Samples, GenerationError.Samples], writer.Write));

    public double NetAt(HalfHour time) => Demand.OrZero(time) - Generation.OrZero(time);

    public Delta Plus(Delta other) => ReferenceEquals(this, None) ? other : ReferenceEquals(other, None) ? this : new(
        Energy.Sum([Demand, other.Demand]), Energy.Sum([Generation, other.Generation]), DemandError.Plus(other.DemandError), GenerationError.Plus(other.GenerationError));

    /// <summary>Over the factor's range.</summary>
    public Delta Times(Series factor) => new(
        Series.From(factor.Range, time => Demand.OrZero(time) * factor[time]), Series.From(factor.Range, time => Generation.OrZero(time) * factor[time]), DemandError.Times(factor), GenerationError.Times(factor));

    /// <summary>What must be added to make this 1 + factor times as large.</summary>
    public Delta Growth(Series factor) => Times(factor) with { DemandError = DemandError.Growth(factor), GenerationError = GenerationError.Growth(factor) };

    public Delta WithoutErrors() => this with { DemandError = ErrorPart.None, GenerationError = ErrorPart.None };

    public Delta ErrorsAlone() => this with { Demand = Demand.Map(_ => 0), Generation = Series.Empty };

    public bool SameAs(Delta other) => Parts().Zip(other.Parts()).All(pair => pair.First.SameAs(pair.Second));

    private Series[] Parts() => [Demand, Generation, DemandError.Scale, DemandError.Variance, GenerationError.Scale, GenerationError.Variance];
}

/// <summary>A change that starts at a node.</summary>
/// <param name="StaysThere">Otherwise it flows up.</param>
internal readonly record struct Effect(string Node, Delta Delta, bool StaysThere = false);

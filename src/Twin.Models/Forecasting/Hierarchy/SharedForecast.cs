using System.Numerics.Tensors;

namespace Twin.Models;

/// <summary>One model's forecast of all the demand and all the generation at or below a node. Either is null where there is none.</summary>
internal sealed record Flows(UncertainCurve? Demand, UncertainCurve? Generation)
{
    public Series Net(HalfHourRange range) => Series.From(range, time => (Demand?.Mw[time] ?? 0) - (Generation?.Mw[time] ?? 0));
}

/// <summary>What a child sends its parent: curves with the errors from which bands are made, and never the bands, which do not add.</summary>
/// <param name="CapacityMw">The most that a generator can export; infinite for any other node.</param>
/// <param name="Mvar">As in <see cref="NodeForecast"/>, like <paramref name="Remainder"/>.</param>
internal sealed record SharedForecast(
    HalfHour Issued, Provenance Provenance, IReadOnlyDictionary<ForecastModel, Flows> Flows, double CapacityMw, Series Mvar, Series Remainder)
{
    private const byte Format = 1;

    public HalfHourRange Range => HalfHourRange.Of(Issued, NodeForecast.Horizon);

    public static SharedForecast FromBytes(byte[] bytes) => BlockEncoding.Decode(bytes, Format, (reader, _) => new SharedForecast(
        reader.ReadHalfHour(),
        reader.ReadProvenance(),
        reader.ReadList(() => ((ForecastModel)reader.ReadByte(), new Flows(reader.ReadOptional(UncertainCurve.Read), reader.ReadOptional(UncertainCurve.Read)))).ToDictionary(),
        reader.ReadDouble(),
        reader.ReadSeries(),
        reader.ReadSeries()));

    /// <summary>Without reading the rest. Null for an empty block.</summary>
    public static HalfHour? IssueOf(byte[] bytes) => bytes.Length == 0 ? null : BlockEncoding.Decode(bytes, Format, (reader, _) => reader.ReadHalfHour());

    /// <summary>The forecast as its users see it, with bands.</summary>
    public NodeForecast ToForecast() => new(Issued, Provenance, Flows.ToDictionary(pair => pair.Key, pair => CurvesOf(pair.Key).Expand()))
    {
        Explanation = Explain(Flows[ForecastModel.Best]),
        Ensemble = Ensemble(Flows[ForecastModel.Best]),
        Mvar = Mvar,
        Remainder = Remainder,
    };

    public CompactCurves CurvesOf(ForecastModel model) => new(Flows[model], Range, CapacityMw);

    public byte[] ToBytes() => BlockEncoding.Encode(Format, writer =>
    {
        writer.Write(Issued);
        writer.Write(Provenance);
        writer.WriteList([.. Flows.OrderBy(pair => pair.Key)], pair =>
        {
            writer.Write((byte)pair.Key);
            writer.WriteOptional(pair.Value.Demand, curve => curve.Write(writer));
            writer.WriteOptional(pair.Value.Generation, curve => curve.Write(writer));
        });
        writer.Write(CapacityMw);
        writer.Write(Mvar);
        writer.Write(Remainder);
    });

    private Explanation Explain(Flows best)
    {
        Series Net(Func<Explanation, Series> part)
        {
            (Series? demand, Series? generation) = (best.Demand?.Detail is { } used ? part(used.Explanation) : null, best.Generation?.Detail is { } made ? part(made.Explanation) : null);
            return Series.From(Range, time => (demand?[time] ?? 0) - (generation?[time] ?? 0));
        }

        return new Explanation(Net(parts => parts.Calendar), Net(parts => parts.Temperature), Net(parts => parts.Sun), Net(parts => parts.Wind));
    }

    private EnsembleCurves? Ensemble(Flows best)
    {
        MemberSpread[] spreads = [.. ((MemberSpread?[])[best.Demand?.Detail?.Members, best.Generation?.Detail?.Members]).OfType<MemberSpread>()];
        if (spreads.Length == 0)
        {
            return null;
        }

        HalfHourRange range = spreads[0].Range.Cover(spreads[^1].Range);
        int[] numbers = [.. spreads.SelectMany(spread => spread.Numbers).Distinct()];
        Series SingleRun(UncertainCurve? curve) => SeriesExtensions.SumOfKnown(Range, [curve?.Mw ?? Series.Empty, curve?.Detail?.SingleRunShift ?? Series.Empty]);

        // A curve that no member moves has one, which stands for all.
        Series[] Members(UncertainCurve? curve, Series singleRun) => curve?.Detail?.Members is null ? [singleRun.Slice(range)] :
            [.. numbers.Select(number => SeriesExtensions.SumOfKnown(range, [singleRun, curve?.Detail?.Members?.Of(number) ?? Series.Empty]))];
        Envelope Enclose(Series[] members)
        {
            double[] least = members[0].Values.ToArray(), most = [.. least];
            foreach (Series member in members)
            {
                TensorPrimitives.Min(least, member.Values, least);
                TensorPrimitives.Max(most, member.Values, most);
            }

            return new Envelope(new Series(range.Start, least), new Series(range.Start, most));
        }

        (Series demand, Series generation) = (SingleRun(best.Demand), SingleRun(best.Generation));
        Series[] used = Members(best.Demand, demand), made = [.. Members(best.Generation, generation).Select(member => member.Map(mw => Math.Clamp(mw, 0, CapacityMw)))];
        Series[] net = [.. numbers.Select((_, i) => used[i % used.Length].Minus(made[i % made.Length]))];
        return new EnsembleCurves(numbers.Length, demand.Minus(generation), SeriesExtensions.SumOfKnown(range, net).Map(sum => sum / net.Length), Enclose(net), Enclose(used), Enclose(made));
    }
}

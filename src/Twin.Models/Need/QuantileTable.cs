namespace Twin.Models;

/// <summary>What lies beyond the outermost quantiles of demand. Load factors have no tails: they run straight to 0 and 1.</summary>
internal sealed record Tails(ParetoTail Lower, ParetoTail Upper);

/// <summary>A part's distribution in each half-hour of a range: 21 quantiles about a centre, at two bytes each. Immutable.</summary>
internal sealed class QuantileTable(Series centre, double lowest, double step, ushort[] codes)
{
    public const double TailChance = 0.02;

    /// <summary>Tails are cut off at this chance, so that any observation has a probability that gives it back.</summary>
    private const double LeastChance = 1e-12;

    public static double[] Levels { get; } = [TailChance, .. Enumerable.Range(1, 19).Select(i => i / 20.0), 1 - TailChance];

    public HalfHourRange Range => centre.Range;

    /// <param name="offsets">By level and then by half-hour. Quantiles that cross are put in order.</param>
    public static QuantileTable Of(Series centre, double[][] offsets)
    {
        double lowest = offsets.Min(level => level.Min()), step = Math.Max(1e-15, (offsets.Max(level => level.Max()) - lowest) / ushort.MaxValue);
        var codes = new ushort[centre.Length * Levels.Length];
        for (int row = 0; row < centre.Length; row++)
        {
            Span<ushort> own = codes.AsSpan(row * Levels.Length, Levels.Length);
            for (int level = 0; level < own.Length; level++)
            {
                own[level] = (ushort)Math.Round((offsets[level][row] - lowest) / step);
            }

            own.Sort();
        }

        return new QuantileTable(centre, lowest, step, codes);
    }

    public static QuantileTable Read(BinaryReader reader) => new(PartHistory.ReadSeries(reader), reader.ReadDouble(), reader.ReadDouble(), reader.ReadArray<ushort>());

    public double At(HalfHour time, int level) => centre[time] + lowest + (step * codes[((time - centre.Start) * Levels.Length) + level]);

    /// <summary>The out-turn probability of a value. One that equals several quantiles takes the middle of their levels.</summary>
    public double Probability(HalfHour time, double value, Tails? tails)
    {
        (int last, int below, int atOrBelow) = (Levels.Length - 1, 0, 0);
        for (int level = 0; level <= last; level++)
        {
            (below, atOrBelow) = (below + (At(time, level) < value ? 1 : 0), atOrBelow + (At(time, level) <= value ? 1 : 0));
        }

        return double.IsNaN(value) ? value
            : below < atOrBelow ? (Levels[below] + Levels[atOrBelow - 1]) / 2
            : below == 0 ? TailChance * (tails is null ? value / At(time, 0) : Chance(tails.Lower, At(time, 0) - value))
            : below > last ? 1 - (TailChance * (tails is null ? (1 - value) / (1 - At(time, last)) : Chance(tails.Upper, value - At(time, last))))
            : double.Lerp(Levels[below - 1], Levels[below], (value - At(time, below - 1)) / (At(time, below) - At(time, below - 1)));
    }

    /// <summary>The inverse of <see cref="Probability"/>.</summary>
    public double Value(HalfHour time, double probability, Tails? tails)
    {
        int last = Levels.Length - 1;
        if (probability is > TailChance and < 1 - TailChance)
        {
            int level = Math.Min(last - 1, (int)(probability * 20));
            return double.Lerp(At(time, level), At(time, level + 1), (probability - Levels[level]) / (Levels[level + 1] - Levels[level]));
        }

        double chance = Math.Min(probability, 1 - probability) / TailChance;
        return probability < 0.5
            ? tails is null ? chance * At(time, 0) : At(time, 0) - Excess(tails.Lower, chance)
            : tails is null ? double.Lerp(1, At(time, last), chance) : At(time, last) + Excess(tails.Upper, chance);
    }

    public void Write(BinaryWriter writer)
    {
        PartHistory.WriteSeries(writer, centre);
        writer.Write(lowest);
        writer.Write(step);
        writer.WriteArray<ushort>(codes);
    }

    private static double Chance(ParetoTail tail, double excess) =>
        Math.Max(LeastChance, Math.Abs(tail.Shape) < 1e-9 ? Math.Exp(-excess / tail.Scale) : Math.Pow(Math.Max(0, 1 + (tail.Shape * excess / tail.Scale)), -1 / tail.Shape));

    private static double Excess(ParetoTail tail, double chance) => tail.Excess(Math.Max(LeastChance, chance));
}

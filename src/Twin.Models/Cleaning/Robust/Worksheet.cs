namespace Twin.Models;

/// <summary>One cleaning in progress: the readings, the faults found so far and the load as it is now believed.</summary>
internal sealed class Worksheet
{
    /// <summary>The standard error of modelled generation, as a share of it.</summary>
    private const double ModelError = 0.3;

    private readonly Verdict[] verdicts;
    private readonly bool neverNegative, neverPositive;

    public Worksheet(CleaningInput input)
    {
        (Start, Raw) = (input.Raw.Start, input.Raw.Values.ToArray());
        (Faults, verdicts, Load) = (new Fault[Length], new Verdict[Length], new double[Length]);
        (Generation, GenerationError) = (new double[Length], new double[Length]);
        foreach (Ruling ruling in input.Rulings)
        {
            if (ruling.Range.Intersect(input.Raw.Range) is { IsEmpty: false } ruled)
            {
                Array.Fill(verdicts, ruling.Verdict, ruled.Start - Start, ruled.Length);
            }
        }

        ReadGeneration(input.Below);
        double[] sizes = new double[Length], changes = new double[Length];
        int sized = 0, changed = 0, negative = 0, positive = 0;
        for (int i = 0; i < Length; i++)
        {
            if (!double.IsFinite(Raw[i]))
            {
                (Raw[i], Faults[i]) = (double.NaN, Fault.Gap);
            }

            Load[i] = Raw[i] + Generation[i];
            negative += Load[i] < 0 ? 1 : 0;
            positive += Load[i] > 0 ? 1 : 0;
            if (i > 0 && Math.Abs(Raw[i] - Raw[i - 1]) is > 0 and var change)
            {
                changes[changed++] = change;
            }

            if (Math.Abs(Raw[i]) > 0 && (i == 0 || Raw[i] != Raw[i - 1]))
            {
                sizes[sized++] = Math.Abs(Raw[i]);
            }
        }

        (neverNegative, neverPositive) = (negative == 0, positive == 0);
        Size = sized == 0 ? 0 : Ranks.Sampled(sizes.AsSpan(0, sized), 0.8);
        Resolution = changed == 0 ? 0 : Ranks.Sampled(changes.AsSpan(0, changed), 0.005);
    }

    public HalfHour Start { get; }

    public int Length => Raw.Length;

    public double[] Raw { get; }

    public Fault[] Faults { get; private set; }

    /// <summary>Readings plus generation, with flips and steps undone. NaN where the reading is missing or worthless.</summary>
    public double[] Load { get; private set; }

    public double[] Generation { get; }

    public double[] GenerationError { get; }

    /// <summary>A large but ordinary reading, without its sign.</summary>
    public double Size { get; }

    /// <summary>About the smallest change that the meter shows.</summary>
    public double Resolution { get; }

    /// <summary>A reading no larger than this is as good as zero.</summary>
    public double NearZero => 0.03 * Size;

    /// <summary>The reading as it was sent; NaN if it is flagged or out of range.</summary>
    public double Unflagged(int i) => (uint)i < (uint)Length && Faults[i] == Fault.None ? Raw[i] : double.NaN;

    /// <summary>Flags the readings from <paramref name="from"/> up to <paramref name="to"/> as saying nothing of the load.</summary>
    public void Discard(int from, int to, Fault fault)
    {
        for (int i = from; i < to; i++)
        {
            Correct(i, fault, double.NaN);
        }
    }

    /// <summary>Does nothing to a reading that is already discarded, or that an engineer has ruled real.</summary>
    public void Correct(int i, Fault fault, double load)
    {
        if (verdicts[i] != Verdict.Undo && !double.IsNaN(Load[i]))
        {
            (Faults[i], Load[i]) = (fault, load);
        }
    }

    /// <summary>Discards what an engineer confirmed and no rule flagged, and says whether there was any.</summary>
    public bool MarkConfirmed()
    {
        bool any = false;
        for (int i = 0; i < Length; i++)
        {
            if (verdicts[i] == Verdict.Confirm && Faults[i] == Fault.None)
            {
                (Faults[i], Load[i], any) = (Fault.Marked, double.NaN, true);
            }
        }

        return any;
    }

    /// <summary>Keeps a fill from taking a sign that the load has never had.</summary>
    public double WithinUsualSign(double load) => neverNegative ? Math.Max(0, load) : neverPositive ? Math.Min(0, load) : load;

    public Worksheet Copy()
    {
        var copy = (Worksheet)MemberwiseClone();
        (copy.Faults, copy.Load) = ([.. Faults], [.. Load]);
        return copy;
    }

    /// <summary>Where generation is known only at times, its mean for the time of day stands in, lest its absence look like a step.</summary>
    private void ReadGeneration(Observations below)
    {
        if (below.Range.IsEmpty)
        {
            return;
        }

        double[] sums = new double[HalfHour.PerDay], counts = new double[HalfHour.PerDay];
        for (int i = 0; i < Length; i++)
        {
            if (below[Start + i].Generation is var known && double.IsFinite(known))
            {
                sums[i % HalfHour.PerDay] += known;
                counts[i % HalfHour.PerDay]++;
            }
        }

        for (int i = 0; i < Length; i++)
        {
            Observation point = below[Start + i];
            double usual = sums[i % HalfHour.PerDay] / Math.Max(1, counts[i % HalfHour.PerDay]);
            bool known = double.IsFinite(point.Generation);
            Generation[i] = known ? point.Generation : usual;
            GenerationError[i] =
                !known || point.Has(Quality.PartialGeneration) ? Math.Abs(usual)
                : point.Has(Quality.Provisional | Quality.Estimated) ? ModelError * Math.Max(Math.Abs(usual), Math.Abs(point.Generation))
                : 0;
        }
    }
}

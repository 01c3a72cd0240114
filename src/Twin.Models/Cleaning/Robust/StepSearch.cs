namespace Twin.Models;

/// <summary>
/// Finds temporary shifts of level. Each likely edge is paired with the later one that best undoes it, and the pairs that
/// together explain most are kept. An edge with no partner is a lasting step, and so the new normal.
/// </summary>
internal sealed class StepSearch : IDisposable
{
    private const int Day = HalfHour.PerDay, Longest = 8 * Day, LongestUsual = 11 * Day / 2, LongestUnfinished = 7 * Day, FewestDays = 4;

    // In standard errors.
    private const double LikelyEdge = 2.5, LikelyPartner = 2, UnfinishedEdge = 8;

    // In the units of Evidence.Gain.
    private const double LeastGain = 80, LeastGainOfSecondEdge = 22, LeastGainOfMatchingEdge = 10;

    // As shares of the load's level.
    private const double Smallest = 0.1, SmallestBrief = 0.25, SmallestUnfinished = 0.25;

    /// <summary>The share of a shift that must show against the shape. Weather can pull the other way and hide the rest.</summary>
    private const double LeastSeenInLevel = 0.25;

    private readonly Worksheet sheet;
    private readonly DayGrid days;
    private readonly Expectation expected;
    private readonly Neighbourhood neighbours;
    private readonly ResidualFilter filter;
    private readonly Jumps jumps;
    private readonly double[] edges;
    private readonly int[] leaps;
    private readonly bool[] partWay;

    private StepSearch(Worksheet original, DayGrid days, Expectation expected, Neighbourhood neighbours)
    {
        (sheet, this.days, this.expected, this.neighbours) = (original.Copy(), days, expected, neighbours);
        jumps = new Jumps(sheet, expected);
        partWay = new bool[sheet.Length];
        for (int i = 0; i < sheet.Length; i++)
        {
            partWay[i] = jumps.IsPartWay(i);
            sheet.Load[i] = partWay[i] ? double.NaN : sheet.Load[i];
        }

        filter = new ResidualFilter(sheet, expected);
        (edges, leaps) = (new double[sheet.Length + 1], new int[sheet.Length]);
        for (int i = Array.FindIndex(sheet.Load, double.IsFinite) + 1; i < sheet.Length; i++)
        {
            edges[i] = double.IsNaN(sheet.Load[i]) ? 0 : filter.StepAt(i).Z;
            leaps[i] = jumps.Leap(i);
        }
    }

    /// <summary>The shifts in order of time. None overlaps another.</summary>
    public static List<LevelShift> Find(Worksheet sheet, DayGrid days, Expectation expected, Neighbourhood neighbours)
    {
        using StepSearch? search = expected.DaysLearnt < FewestDays ? null : new StepSearch(sheet, days, expected, neighbours);
        return search is null ? [] : BestTogether(search.Candidates()).FindAll(shift => shift.Fault != Fault.None);
    }

    public void Dispose() => filter.Dispose();

    /// <summary>Weighted interval scheduling. It keeps the quiet days between two like shifts from passing for an opposite one.</summary>
    private static List<LevelShift> BestTogether(IEnumerable<LevelShift> candidates)
    {
        LevelShift[] shifts = [.. candidates.OrderBy(shift => shift.To)];
        double[] best = new double[shifts.Length + 1];
        int[] clearOf = new int[shifts.Length];
        for (int k = 0; k < shifts.Length; k++)
        {
            // Two shifts may not meet, or one edge would count for both.
            clearOf[k] = k;
            while (clearOf[k] > 0 && shifts[clearOf[k] - 1].To + 2 > shifts[k].From)
            {
                clearOf[k]--;
            }

            best[k + 1] = Math.Max(best[k], best[clearOf[k]] + shifts[k].Worth);
        }

        var chosen = new List<LevelShift>();
        for (int k = shifts.Length; k > 0; k = best[k] > best[k - 1] ? clearOf[k - 1] : k - 1)
        {
            if (best[k] > best[k - 1])
            {
                chosen.Add(shifts[k - 1]);
            }
        }

        chosen.Reverse();
        return chosen;
    }

    private List<LevelShift> Candidates()
    {
        var found = new List<LevelShift>();
        for (int from = 1; from < sheet.Length; from++)
        {
            int sign = leaps[from] != 0 ? leaps[from] : Math.Sign(edges[from]);
            if (!IsEdge(from, sign, LikelyEdge))
            {
                continue;
            }

            ResidualFilter.Trace added = default, scaled = default;
            for (int to = from + 1; to <= Math.Min(sheet.Length, from + Longest); to++)
            {
                filter.Extend(ref added, to - 1, 1);
                filter.Extend(ref scaled, to - 1, expected.Shape[to - 1]);
                if (to - from > Spikes.Longest / 2 && (to == sheet.Length || IsEdge(to, -sign, LikelyPartner))
                    && filter.Close(added, to) is var fit && sign * fit.Size > 0 && Judge(from, to, fit, filter.Close(scaled, to)) is { } shift)
                {
                    found.Add(shift);
                }
            }
        }

        return found;
    }

    /// <summary>A leap counts too, because the two ends of a brief shift cancel in the evidence for a lasting step.</summary>
    private bool IsEdge(int i, int sign, double least) => leaps[i] != 0
        ? leaps[i] == sign
        : sign * edges[i] > least && sign * edges[i] >= sign * edges[i - 1] && sign * edges[i] >= sign * edges[i + 1]
            && Math.Abs(filter.StepAt(i).Size) > Smallest / 2 * expected.Level(i);

    private LevelShift? Judge(int from, int to, Evidence added, Evidence scaled)
    {
        double gain = Math.Max(added.Gain, scaled.Gain), shift = added.Size, level = expected.Level(from), share = Math.Abs(shift) / level;
        bool unfinished = to == sheet.Length, brief = to - from < Day * 3 / 4;
        if (gain < LeastGain / 2 || share < Smallest)
        {
            return null;
        }

        // Two sharp edges must not disagree. The pair must explain more than the stronger edge alone, and clearly more unless they match.
        double opening = jumps.Sharpness(from, shift), closing = jumps.Sharpness(to, -shift);
        double agreement = Math.Min(opening, closing) > Jumps.Sharp ? jumps.Agreement(from, to) : double.NaN;
        double ofSecondEdge = gain - Math.Max(edges[from] * edges[from], edges[to] * edges[to]);
        bool matched = agreement > 0.6 && (brief || ofSecondEdge > LeastGainOfMatchingEdge);
        if (agreement < 0.35 || !(unfinished || matched || ofSecondEdge > Math.Max(LeastGainOfSecondEdge, 0.03 * gain)))
        {
            return null;
        }

        // Weather can make a blunt edge. A long shift has more edges to choose from by chance, and costs more if it is wrong.
        NeighbourMove seen = neighbours.Judge(from, to, shift, level);
        double proof = seen == NeighbourMove.Opposite ? 0.5 : brief && days.IsFestive(from) ? 2 : 1;
        double needed = proof * LeastGain * (to - from > LongestUsual ? 2.5 : 1) * (Math.Min(opening, closing) > Jumps.Sharp ? 1 : 1.75);
        if (gain < needed || (brief && share < proof * SmallestBrief))
        {
            return null;
        }

        bool bounded = unfinished
            ? to - from <= LongestUnfinished && opening > proof * UnfinishedEdge && share > proof * SmallestUnfinished
                && MeanResidual(Math.Max(from, to - (Day / 2)), to) / shift > 0.5
            : (opening > Jumps.Sharp || (jumps.CouldHide(from, shift) && StandsOut(from, Math.Min(to, from + Day), -1, shift)))
                && (closing > Jumps.Sharp || (jumps.CouldHide(to, shift) && StandsOut(Math.Max(from, to - Day), to, 1, shift)))
                && (!brief || Math.Min(opening, closing) > proof * Jumps.Sharp);
        double residual = bounded ? MeanResidual(from, to) : 0;
        bool ramps = !unfinished && !(agreement > 0.6) && residual / shift > 1.8;
        if (!(residual / shift > LeastSeenInLevel) || ramps || (brief && Habits.RecursDaily(sheet, from, shift))
            || Math.Abs(shift) < 2.5 * SteadyMean(from, to, i => sheet.GenerationError[i]))
        {
            return null;
        }

        // Where such jumps are the node's way, only a neighbour or an unheard-of level can mark one out.
        if (seen != NeighbourMove.Opposite && jumps.AreCommon(from, shift, Math.Max(opening, closing))
            && (brief || SteadyMean(from, to, i => expected.BeyondUsual(i, sheet.Load[i]) / shift > 0.15 ? 1 : 0) < 0.7))
        {
            return null;
        }

        (double scale, double offset) = Remedy(from, to, added, scaled, residual);

        // A shift that the neighbours share is no fault, but it still competes, so that no poorer fit of it is flagged.
        Fault fault = seen switch { NeighbourMove.Opposite => Fault.Transfer, NeighbourMove.Alike => Fault.None, _ => Fault.Step };
        return new LevelShift(from, to, fault, gain - (needed / 2))
        {
            Scale = scale,
            Offset = offset,
            OpensPartWay = partWay[from - 1],
            ClosesPartWay = partWay[to - 1],
        };
    }

    /// <summary>Switching adds a block of load, or more of the same customers. The two remedies are mixed by how well each fits.</summary>
    private (double Scale, double Offset) Remedy(int from, int to, Evidence added, Evidence scaled, double residual)
    {
        double usual = SteadyMean(from, to, i => expected.Shape[i]), shifted = usual + residual;
        double scale = (shifted - (scaled.Size * usual)) / shifted, againstScaling = added.Gain - scaled.Gain;
        if (scale is not (> 0.2 and < 8))
        {
            return (1, added.Size);
        }

        double Oddness(int i, double load) => Math.Pow(expected.BeyondUsual(i, load) / expected.Noise.Spread(i), 2);
        for (int i = from; i < to; i++)
        {
            againstScaling += double.IsNaN(sheet.Load[i]) ? 0 : (Oddness(i, sheet.Load[i] * scale) - Oddness(i, sheet.Load[i] - added.Size)) / 2;
        }

        double mix = 1 / (1 + Math.Exp(againstScaling / 6));
        return (1 + (mix * (scale - 1)), (1 - mix) * added.Size);
    }

    /// <summary>Where cloud or a hole hides an edge: whether the load differs by the shift from the same hours a day away.</summary>
    private bool StandsOut(int from, int to, int direction, double shift) => SteadyMean(from, to, i =>
        i + (direction * Day) is var other && (uint)other < (uint)sheet.Length ? Residual(i) - Residual(other) : double.NaN) / shift > 0.5;

    private double Residual(int i) => sheet.Load[i] - expected.Shape[i];

    private double MeanResidual(int from, int to) => SteadyMean(from, to, Residual);

    /// <summary>A mean over the known readings that leans on the steady times of day.</summary>
    private double SteadyMean(int from, int to, Func<int, double> valueAt)
    {
        double sum = 0, weights = 0;
        for (int i = from; i < to; i++)
        {
            if (valueAt(i) is var value && !double.IsNaN(value + sheet.Load[i]))
            {
                double weight = 1 / (expected.Noise.Spread(i) * expected.Noise.Spread(i));
                (sum, weights) = (sum + (weight * value), weights + weight);
            }
        }

        return sum / weights;
    }
}

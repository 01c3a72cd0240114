namespace Twin.Models;

/// <summary>Finds readings of the right size and the wrong sign, and turns them back.</summary>
internal static class SignFlips
{
    private const double SwitchCost = 8;

    /// <summary>
    /// A flow that never passes through zero, but leaps to its mirror image, is flipped for as long as it stays there. This
    /// needs no shape, so it finds flips long enough to have become the shape.
    /// </summary>
    public static void FlagMirroredRuns(Worksheet sheet)
    {
        var leaps = new List<int>();
        int balance = 0, passes = 0, previous = -1;
        for (int i = 0; i < sheet.Length; i++)
        {
            double value = sheet.Unflagged(i);
            if (Math.Abs(value) > 0)
            {
                balance += Math.Sign(value);
                if (previous >= 0 && value * sheet.Raw[previous] < 0)
                {
                    leaps.Add(i);
                    passes += IsMirror(sheet, sheet.Raw[previous], value) ? 0 : 1;
                }

                previous = i;
            }
        }

        if (passes > 2 + (sheet.Length / (4 * HalfHour.PerWeek)))
        {
            return;
        }

        bool Mirrors(int i)
        {
            int before = i - 1;
            while (!(Math.Abs(sheet.Unflagged(before)) > 0))
            {
                before--;
            }

            return IsMirror(sheet, sheet.Raw[before], sheet.Raw[i]);
        }

        bool[] mirrored = [.. leaps.Select(Mirrors), true];
        leaps.Add(sheet.Length);
        for (int leap = 0; leap + 1 < leaps.Count; leap++)
        {
            if (mirrored[leap] && mirrored[leap + 1] && sheet.Raw[leaps[leap]] * balance < 0)
            {
                TurnBack(sheet, leaps[leap], leaps[leap + 1]);
            }
        }
    }

    /// <summary>For flows that do cross zero: the cheapest path through the two states, upright and flipped, by Viterbi's method.</summary>
    public static void FlagAgainstShape(Worksheet sheet, Expectation expected)
    {
        double Residual(int i, int state) => (state == 0 ? sheet.Load[i] : (2 * sheet.Generation[i]) - sheet.Load[i]) - expected.Shape[i];
        bool IsSuspect(int i) => Math.Abs(Residual(i, 0)) > 5 * expected.Noise.Spread(i) && Math.Abs(Residual(i, 1)) < 0.25 * Math.Abs(Residual(i, 0));
        for (int i = 0; i < sheet.Length; i++)
        {
            if (IsSuspect(i))
            {
                int from = Math.Max(0, i - HalfHour.PerDay), to = i + 1;
                for (; i < sheet.Length && i < to + HalfHour.PerDay; i++)
                {
                    to = IsSuspect(i) ? i + 1 : to;
                }

                int[] known = [.. Enumerable.Range(from, i - from).Where(at => !double.IsNaN(sheet.Load[at]))];
                TurnBackClearRuns(sheet, known, CheapestPath(known, expected.Noise, Residual), expected.Noise, Residual);
            }
        }
    }

    private static bool IsMirror(Worksheet sheet, double before, double after) =>
        Math.Abs(before + after) < 0.25 * Math.Abs(before - after) && Math.Abs(before - after) > 0.4 * sheet.Size;

    private static int[] CheapestPath(int[] known, LoadNoise noise, Func<int, int, double> residual)
    {
        static double Cost(double z) => Math.Log(1 + (z * z / 4));
        int[,] cameFrom = new int[known.Length, 2];
        double[] costs = [0, SwitchCost], next = new double[2];
        for (int k = 0; k < known.Length; k++)
        {
            int i = known[k], previous = known[Math.Max(0, k - 1)];
            for (int state = 0; state < 2; state++)
            {
                double Arriving(int from) => costs[from] + (from == state ? 0 : SwitchCost / 2)
                    + (k > 0 && i - previous <= 2 ? 2 * Cost((residual(i, state) - residual(previous, from)) / noise.Jump(i)) : 0);
                double upright = Arriving(0), flipped = Arriving(1);
                cameFrom[k, state] = flipped < upright ? 1 : 0;
                next[state] = Math.Min(upright, flipped) + (0.5 * Cost(residual(i, state) / noise.Spread(i)));
            }

            (costs, next) = (next, costs);
        }

        int[] path = new int[known.Length];
        for (int k = known.Length - 1, state = costs[1] < costs[0] ? 1 : 0; k >= 0; k--)
        {
            path[k] = state;
            state = cameFrom[k, state];
        }

        return path;
    }

    /// <summary>A deep step also fits better upside down, but only a flip then fits well.</summary>
    private static void TurnBackClearRuns(Worksheet sheet, int[] known, int[] path, LoadNoise noise, Func<int, int, double> residual)
    {
        for (int first = 0; first < known.Length; first++)
        {
            double upright = 0, flipped = 0;
            int end = first;
            for (; end < known.Length && path[end] == 1; end++)
            {
                upright += Math.Abs(residual(known[end], 0)) / noise.Spread(known[end]);
                flipped += Math.Abs(residual(known[end], 1)) / noise.Spread(known[end]);
            }

            if (flipped < 0.2 * upright && flipped < 2 * (end - first) && upright > 4 * (end - first))
            {
                TurnBack(sheet, known[first], known[end - 1] + 1);
            }

            first = end;
        }
    }

    private static void TurnBack(Worksheet sheet, int from, int to)
    {
        for (int i = from; i < to; i++)
        {
            sheet.Correct(i, Fault.SignFlip, sheet.Generation[i] - sheet.Raw[i]);
        }
    }
}

namespace Twin.Models;

/// <summary>Finds stuck values and straight-line fills: runs far more regular than the same hours on the node's other days.</summary>
internal static class FrozenRuns
{
    private const int Day = HalfHour.PerDay, ShortestStuck = 4, ShortestLine = 6, LongestByChance = 40;

    // How unlikely a run must be, were each reading independent. Calm nights make the real chance far higher.
    private const double StuckChance = 1e-7, LineChance = 1e-8;

    public static void Flag(Worksheet sheet)
    {
        if (sheet.Resolution > 0)
        {
            (int usual, double longer) = UsualRepeats(sheet.Raw);
            double byChance = usual * Math.Max(3, 1 + (Math.Log(StuckChance) / Math.Log(longer)));
            FlagLines(sheet, usual);
            FlagStuck(sheet, (int)Math.Clamp(byChance, ShortestStuck, Math.Min((3 * usual) + 6, 2 * Day)));
        }
    }

    /// <summary>The end of the run of equal values that starts at <paramref name="from"/>. Missing values do not break it.</summary>
    public static int EndOfRepeats(double[] raw, int from, out int count)
    {
        int to = from + 1;
        count = 1;
        for (int i = to; i < raw.Length && !double.IsNaN(raw[from]) && (raw[i] == raw[from] || double.IsNaN(raw[i])); i++)
        {
            (to, count) = double.IsNaN(raw[i]) ? (to, count) : (i + 1, count + 1);
        }

        return to;
    }

    /// <summary>
    /// The length that 19 in 20 runs of equal values keep within, and the share of runs that are longer. Hourly and coarsely
    /// rounded meters repeat themselves in health.
    /// </summary>
    private static (int Usual, double Longer) UsualRepeats(double[] raw)
    {
        int[] runsOfLength = new int[Day + 1];
        for (int from = 0; from < raw.Length;)
        {
            int to = EndOfRepeats(raw, from, out int count);
            runsOfLength[Math.Min(count, Day)] += double.IsNaN(raw[from]) ? 0 : 1;
            from = to;
        }

        int usual = Day, rare = Math.Max(1, runsOfLength.Sum() / 20);
        while (usual > 1 && (rare -= runsOfLength[usual]) >= 0)
        {
            usual--;
        }

        return (usual, (double)runsOfLength.Skip(usual + 1).Sum() / (runsOfLength.Sum() + 1));
    }

    /// <summary>The smoother and more coarsely rounded a load, the longer it can look straight by chance.</summary>
    private static int ShortestSuspectLine(double[] raw, double tolerance)
    {
        int straight = 1, known = 2;
        for (int i = 2; i < raw.Length; i++)
        {
            double bend = Math.Abs(raw[i] - (2 * raw[i - 1]) + raw[i - 2]);
            if (!double.IsNaN(bend) && (raw[i] != raw[i - 1] || raw[i] != raw[i - 2]))
            {
                (straight, known) = (straight + (bend <= 2 * tolerance ? 1 : 0), known + 1);
            }
        }

        return (int)Math.Clamp(Math.Log(LineChance) / Math.Log((double)straight / known), ShortestLine, LongestByChance);
    }

    private static void FlagStuck(Worksheet sheet, int shortest)
    {
        double calm = Math.Max(2.5 * sheet.Resolution, 0.015 * sheet.Size);

        // A stuck value that drops out for a moment and comes back is one run.
        double[] raw = [.. sheet.Raw.Select((mw, i) => sheet.Faults[i] == Fault.Zero ? double.NaN : mw)];
        for (int from = 0; from < sheet.Length;)
        {
            int to = EndOfRepeats(raw, from, out int count);
            if (count >= shortest && Math.Abs(raw[from]) > sheet.NearZero
                && !(OnOtherDays(sheet, from, to, tilted: false) <= (count > Day ? 0.5 * sheet.Resolution : calm)))
            {
                sheet.Discard(from, to, Fault.Stuck);
            }

            from = to;
        }
    }

    private static void FlagLines(Worksheet sheet, int usualRepeats)
    {
        double[] raw = sheet.Raw;
        double tolerance = 1.01 * sheet.Resolution;
        int shortest = Math.Max(Math.Min(ShortestLine * usualRepeats, 2 * Day), ShortestSuspectLine(raw, tolerance));
        for (int from = 0; from + shortest <= raw.Length; from++)
        {
            if (!(Math.Abs(raw[from] - (2 * raw[from + 1]) + raw[from + 2]) <= 2 * tolerance))
            {
                continue;
            }

            // The slopes that pass within the tolerance of every reading so far narrow until none is left.
            double least = double.NegativeInfinity, most = double.PositiveInfinity;
            int to = from + 1, repeats = 1, mostRepeats = 1;
            for (; to < raw.Length; to++)
            {
                least = Math.Max(least, (raw[to] - raw[from] - tolerance) / (to - from));
                most = Math.Min(most, (raw[to] - raw[from] + tolerance) / (to - from));
                if (!(least <= most))
                {
                    break;
                }

                repeats = raw[to] == raw[to - 1] ? repeats + 1 : 1;
                mostRepeats = Math.Max(mostRepeats, repeats);
            }

            if (to - from >= shortest)
            {
                bool slopes = mostRepeats < 0.8 * (to - from), idle = Math.Max(Math.Abs(raw[from]), Math.Abs(raw[to - 1])) <= sheet.NearZero;
                bool level = Math.Abs(raw[to - 1] - raw[from]) < 4 * tolerance;
                if (slopes && !idle && (!level || to - from >= 2 * shortest) && !(OnOtherDays(sheet, from, to, tilted: true) <= 5 * tolerance))
                {
                    // The two ends are the real readings that the line was drawn between. A level line is a stuck value that jitters.
                    sheet.Discard(level ? from : from + 1, level || to == raw.Length ? to : to - 1, level ? Fault.Stuck : Fault.StraightLine);
                }

                from = to - 2;
            }
        }
    }

    /// <summary>How far the same hours usually stray from flat, or from straight, on the days around; NaN if none is known.</summary>
    private static double OnOtherDays(Worksheet sheet, int from, int to, bool tilted)
    {
        Span<double> strays = stackalloc double[6];
        int count = 0, length = Math.Min(to - from, Day), clear = (to - from + Day - 1) / Day;
        foreach (int days in (ReadOnlySpan<int>)[-3, -2, -1, clear, clear + 1, clear + 2])
        {
            int first = from + (days * Day);
            double slope = tilted ? (sheet.Unflagged(first + length - 1) - sheet.Unflagged(first)) / (length - 1) : 0;
            double low = double.PositiveInfinity, high = double.NegativeInfinity;
            for (int i = 0; i < length; i++)
            {
                double value = sheet.Unflagged(first + i) - (slope * i);
                (low, high) = (double.MinNumber(low, value), double.MaxNumber(high, value));
            }

            if (high >= low)
            {
                strays[count++] = high - low;
            }
        }

        return Ranks.Median(strays[..count]);
    }
}

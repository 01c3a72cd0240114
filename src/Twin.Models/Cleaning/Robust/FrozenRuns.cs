namespace Twin.Models;

/// <summary>Finds stuck values and straight-line fills: runs far more regular than the same hours on the node's other days.</summary>
internal static class FrozenRuns
{
    private const int Day = HalfHour.PerDay, ShortestStuck = 4, ShortestLine = 6, ShortestRoundedLine = 12;

    public static void Flag(Worksheet sheet)
    {
        if (sheet.Resolution > 0)
        {
            int shortest = ShortestSuspectRun(sheet.Raw);
            FlagLines(sheet, shortest);
            FlagStuck(sheet, shortest);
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

    /// <summary>Hourly and coarsely rounded meters repeat themselves in health, so the limit comes from the meter's own runs.</summary>
    private static int ShortestSuspectRun(double[] raw)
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

        return Math.Clamp(3 * usual, ShortestStuck, 2 * Day);
    }

    private static void FlagStuck(Worksheet sheet, int shortest)
    {
        for (int from = 0; from < sheet.Length;)
        {
            int to = EndOfRepeats(sheet.Raw, from, out int count);
            if (count >= shortest && Math.Abs(sheet.Raw[from]) > sheet.NearZero
                && !(OnOtherDays(sheet, from, to, tilted: false) <= (count > Day ? 0.5 : 2.5) * sheet.Resolution))
            {
                sheet.Discard(from, to, Fault.Stuck);
            }

            from = to;
        }
    }

    private static void FlagLines(Worksheet sheet, int shortestStuck)
    {
        double[] raw = sheet.Raw;
        double tolerance = 1.01 * sheet.Resolution;
        int shortest = Math.Max(shortestStuck, sheet.Resolution > 0.001 * sheet.Size ? ShortestRoundedLine : ShortestLine);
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
                if (slopes && !idle && !(OnOtherDays(sheet, from, to, tilted: true) <= 5 * tolerance))
                {
                    // The two ends are the real readings that the line was drawn between.
                    sheet.Discard(from + 1, to == raw.Length ? to : to - 1, Fault.StraightLine);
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

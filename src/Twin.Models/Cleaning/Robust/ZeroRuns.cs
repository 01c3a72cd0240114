namespace Twin.Models;

/// <summary>Finds zeros, and jitter around zero, where the node's other days say there should be load.</summary>
internal static class ZeroRuns
{
    private const int Day = HalfHour.PerDay, DaysCompared = 10;

    public static void Flag(Worksheet sheet)
    {
        var runs = new List<(int From, int To)>();
        double[] raw = sheet.Raw;
        double nearZero = sheet.NearZero;
        for (int from = 0; from < raw.Length && nearZero > 0; from++)
        {
            if (Math.Abs(raw[from]) <= nearZero)
            {
                int to = from + 1;
                for (int i = to; i < raw.Length && !(Math.Abs(raw[i]) > nearZero); i++)
                {
                    to = double.IsNaN(raw[i]) ? to : i + 1;
                }

                runs.Add((from, to));
                from = to;
            }
        }

        // Runs of over a day go first, so that they cannot pass for a habit that excuses the shorter ones.
        runs.FindAll(run => run.To - run.From > Day && IsAbrupt(sheet, run.From, run.To)).ForEach(run => sheet.Discard(run.From, run.To, Fault.Zero));
        runs.FindAll(run => run.To - run.From <= Day && IsOutOfCharacter(sheet, run.From, run.To)).ForEach(run => sheet.Discard(run.From, run.To, Fault.Zero));
    }

    /// <summary>A real flow fades to nothing, as wind does; a meter drops there. No flow stays at nothing for a week.</summary>
    private static bool IsAbrupt(Worksheet sheet, int from, int to)
    {
        bool IsFaint(int i) => Math.Abs(sheet.Unflagged(i)) <= 4 * sheet.NearZero;
        bool IsStrong(int i) => Math.Abs(sheet.Unflagged(i)) > 4 * sheet.NearZero;
        return IsStrong(from - 1) || IsStrong(to) || !(IsFaint(from - 1) || IsFaint(to)) || to - from > HalfHour.PerWeek;
    }

    private static bool IsOutOfCharacter(Worksheet sheet, int from, int to)
    {
        int known = 0, idle = 0, positive = 0, negative = 0, repeats = 0;
        for (int i = from; i < to; i++)
        {
            repeats += sheet.Raw[i] == 0 ? 1 : 0;
            for (int day = -DaysCompared; day <= DaysCompared; day++)
            {
                double other = day == 0 ? double.NaN : sheet.Unflagged(i + (day * Day));
                known += double.IsNaN(other) ? 0 : 1;
                idle += Math.Abs(other) <= sheet.NearZero ? 1 : 0;
                positive += other > 3 * sheet.NearZero ? 1 : 0;
                negative += other < -3 * sheet.NearZero ? 1 : 0;
            }
        }

        bool passesThrough = sheet.Unflagged(from - 1) * sheet.Unflagged(to) < 0;
        bool keepsClearOfZero = Math.Max(positive, negative) >= 0.88 * known && !passesThrough;
        bool dead = repeats >= 3 || (repeats == 2 && to - from == 2);
        return idle <= 0.25 * known && (dead || ((keepsClearOfZero || to - from >= 8) && IsAbrupt(sheet, from, to)));
    }
}

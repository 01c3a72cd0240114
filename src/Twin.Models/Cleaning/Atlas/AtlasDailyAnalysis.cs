namespace Twin.Models;

/// <summary>Stage 3: corrects each day's peak and minimum against the same day of other weeks, and reassembles the series.</summary>
internal static class AtlasDailyAnalysis
{
    public static void Apply(AtlasDraft draft, LocalCalendar calendar, AtlasSettings settings)
    {
        List<AtlasDay> days = SplitIntoDays(draft, calendar, settings);
        AtlasDay[][] weekdays = [.. days.GroupBy(day => day.Date.DayOfWeek).Select(weekday => weekday.ToArray())];
        double[] profile = TypicalProfile(draft, days);
        if (settings.Runs(AtlasStage.FlatDays) && profile.Length > 0)
        {
            Array.ForEach(weekdays, RebuildFlatDays);

            // A weekday that is never sound borrows from the days beside it.
            RebuildFlatDays([.. days]);
        }

        foreach (AtlasDay[] weekday in weekdays)
        {
            AtlasDay[] weeks = Array.FindAll(weekday, day => day.IsSound || day.IsRebuilt);
            if (settings.Runs(AtlasStage.Switching))
            {
                BridgeSwitching(weeks, settings);
            }

            if (settings.Runs(AtlasStage.Smoothing))
            {
                Smooth(weeks, settings.SmoothingReachWeeks);
            }
        }

        foreach (AtlasDay day in days.Where(day => day.Changes != AtlasChange.None))
        {
            Reassemble(draft, day, profile, calendar);
        }
    }

    private static List<AtlasDay> SplitIntoDays(AtlasDraft draft, LocalCalendar calendar, AtlasSettings settings)
    {
        List<AtlasDay> days = [];
        for (DateOnly date = calendar.ToLocal(draft.Range.Start).Date; days.Count == 0 || days[^1].Whole.End < draft.Range.End; date = date.AddDays(1))
        {
            days.Add(new AtlasDay(date, calendar.Day(date), draft, settings));
        }

        days.RemoveAll(day => day.Held.IsEmpty);
        return days;
    }

    /// <summary>From 0 to 1, of the sound 48-period day with the median standard deviation. Empty where there is none.</summary>
    private static double[] TypicalProfile(AtlasDraft draft, List<AtlasDay> days)
    {
        AtlasDay[] sound = [.. days.Where(day => day.IsSound && day.Whole.Length == HalfHour.PerDay)];
        if (sound.Length == 0)
        {
            return [];
        }

        AtlasDay median = sound.OrderBy(day => day.ProfileDeviation).ElementAt(sound.Length / 2);
        double[] values = draft.Values.Slice(median.Whole.Start - draft.Range.Start, HalfHour.PerDay).ToArray();
        return Array.ConvertAll(values, value => (value - median.Found.Minimum) / median.Found.Spread);
    }

    /// <summary>Step A: the mean of the sound days before and after, or the one of them that there is.</summary>
    private static void RebuildFlatDays(AtlasDay[] days)
    {
        AtlasDay? before = null;
        for (int first = 0; first < days.Length;)
        {
            int next = Array.FindIndex(days, first, day => day.IsSound), end = next < 0 ? days.Length : next;
            AtlasDay? after = next < 0 ? null : days[next];
            for (int i = first; i < end; i++)
            {
                if (days[i] is { IsFlat: true, IsRebuilt: false } && (before ?? after) is { } one)
                {
                    days[i].Rebuild(one.Found.Towards((after ?? one).Found, 0.5));
                }
            }

            (before, first) = (after, end + 1);
        }
    }

    /// <summary>Step B: where the levels step away and soon come back, the weeks between are put on a straight line.</summary>
    private static void BridgeSwitching(AtlasDay[] weeks, AtlasSettings settings)
    {
        for (int first = 1; first < weeks.Length; first++)
        {
            DailyLevels before = weeks[first - 1].Levels;
            int direction = StepDirection(before, weeks[first].Levels, settings);
            if (direction == 0)
            {
                continue;
            }

            int reach = Math.Min(settings.LongestSwitchingWeeks, weeks.Length - first - 1);
            int back = Array.FindIndex(weeks, first + 1, reach, day => StepDirection(before, day.Levels, settings) == 0);
            for (int i = first; i < back; i++)
            {
                weeks[i].Correct(before.Towards(weeks[back].Levels, (i - first + 1.0) / (back - first + 1)), AtlasChange.Switching);
            }

            first = Math.Max(first, back);
        }
    }

    /// <summary>1 or -1 where peak and minimum both pass their thresholds in that direction, else 0.</summary>
    private static int StepDirection(DailyLevels from, DailyLevels to, AtlasSettings settings)
    {
        int ofPeak = Direction(from.Peak, to.Peak, settings.SwitchingPeakShare);
        return ofPeak == Direction(from.Minimum, to.Minimum, settings.SwitchingMinimumShare) ? ofPeak : 0;

        static int Direction(double old, double next, double share) => Math.Abs(next - old) > share * Math.Abs(old) ? Math.Sign(next - old) : 0;
    }

    /// <summary>Step C: a centred moving average, cut short at the ends.</summary>
    private static void Smooth(AtlasDay[] weeks, int reach)
    {
        double[] minima = Smoothing.Centred(Array.ConvertAll(weeks, day => day.Levels.Minimum), reach);
        double[] peaks = Smoothing.Centred(Array.ConvertAll(weeks, day => day.Levels.Peak), reach);
        for (int i = 0; i < weeks.Length; i++)
        {
            weeks[i].Correct(new DailyLevels(minima[i], peaks[i]), AtlasChange.Smoothed);
        }
    }

    private static void Reassemble(AtlasDraft draft, AtlasDay day, double[] profile, LocalCalendar calendar)
    {
        ReadOnlySpan<double> values = draft.Values;
        (DailyLevels found, DailyLevels levels, HalfHour start) = (day.Found, day.Levels, draft.Range.Start);
        for (HalfHour time = day.Held.Start; time < day.Held.End; time++)
        {
            double share = day.IsRebuilt
                ? profile[day.Whole.Length == HalfHour.PerDay ? time - day.Whole.Start : calendar.ToLocal(time).OfDay]
                : (values[time - start] - found.Minimum) / found.Spread;
            draft.Set(time - start, levels.Minimum + (share * levels.Spread), day.Changes);
        }
    }
}

namespace Twin.Models;

/// <summary>The default cleaner: names each fault in a meter's readings, and repairs it from the node's own expected shape.</summary>
internal static class RobustCleaner
{
    /// <summary>
    /// The result has the range of the readings, and an unflagged value is the reading itself. A flagged or missing value
    /// is NaN where nothing is known to repair it from.
    /// </summary>
    public static CleanedSeries Clean(CleaningInput input)
    {
        if (input.Raw.Length == 0)
        {
            return CleanedSeries.Untouched(input.Raw);
        }

        var sheet = new Worksheet(input);
        var days = new DayGrid(input.Raw.Range, input.Calendar);
        if (input.Node is { IsGenerator: true } generator)
        {
            var limits = new GeneratorLimits(generator, input.CapacityMw, input.Raw.Range);
            limits.Flag(sheet);
            return Repaired(sheet, days, null, limits.Clamp);
        }

        if (input.Node is { NormallyOpen: true })
        {
            FrozenRuns.Flag(sheet);
            return Repaired(sheet, days, null);
        }

        ZeroRuns.Flag(sheet);
        FrozenRuns.Flag(sheet);
        SignFlips.FlagMirroredRuns(sheet);
        return Repaired(sheet, days, FlagDepartures(sheet, days, new Neighbourhood(input.Neighbours, input.Raw.Start)));
    }

    /// <summary>Flags what departs from the expected shape, and returns that shape if there was anything to learn it from.</summary>
    private static Expectation? FlagDepartures(Worksheet sheet, DayGrid days, Neighbourhood neighbours)
    {
        if (Expectation.Learn(sheet, days) is not { } expected)
        {
            return null;
        }

        SignFlips.FlagAgainstShape(sheet, expected);
        Spikes.Flag(sheet, expected, neighbours);
        List<LevelShift> shifts = StepSearch.Find(sheet, days, expected, neighbours);
        if (shifts.Count > 0)
        {
            // The steps blurred the shape that found them, so it is learnt again with them undone.
            Worksheet trial = sheet.Copy();
            shifts.ForEach(shift => shift.Undo(trial));
            expected = Expectation.Learn(trial, days) ?? expected;
            StepSearch.Find(sheet, days, expected, neighbours).ForEach(shift => shift.Undo(sheet));
        }

        return expected;
    }

    private static CleanedSeries Repaired(Worksheet sheet, DayGrid days, Expectation? expected, Func<int, double, double>? limit = null)
    {
        bool marked = sheet.MarkConfirmed();
        double[] mw = [.. sheet.Raw];
        double[]? fill = null;
        if (sheet.Load.Contains(double.NaN))
        {
            expected = marked || expected is null ? Expectation.Learn(sheet, days) : expected;
            using ResidualFilter? filter = expected is null ? null : new ResidualFilter(sheet, expected);
            fill = filter?.BridgedLoad();
        }

        for (int i = 0; i < mw.Length; i++)
        {
            if (sheet.Faults[i] != Fault.None)
            {
                double load = double.IsNaN(sheet.Load[i]) && fill is not null ? sheet.WithinUsualSign(fill[i]) : sheet.Load[i];
                mw[i] = limit is null ? load - sheet.Generation[i] : limit(i, load - sheet.Generation[i]);
            }
        }

        return new CleanedSeries(new Series(sheet.Start, mw), sheet.Faults);
    }
}

namespace Twin.Models;

/// <summary>Sets the reserve for past half-hours as it would have been set at the time.</summary>
internal static class ReserveBacktest
{
    /// <returns>In order of time. Half-hours with no forecast, or with no error before them, have no run.</returns>
    public static ReserveRun[] Run(ReserveInputs inputs, ReserveSchedule schedule, HalfHourRange range, IReadOnlyList<int> leads, Action<double>? progress = null, CancellationToken cancel = default)
    {
        bool HasInput(HalfHour time) => inputs[SystemQuantity.Demand].IssuesFor(time).Count + inputs[SystemQuantity.Wind].IssuesFor(time).Count > 0 || inputs.HasUnitErrors(time);
        List<(HalfHourRange Range, HalfHour Issued)> wanted = [];
        foreach (HalfHour time in range.Times.Where(HasInput))
        {
            bool continues = wanted is [.., var last] && last.Range.End == time && last.Issued == schedule.IssueOf(time);
            wanted.AddRange(continues ? [] : [(HalfHourRange.Of(time, 0), schedule.IssueOf(time))]);
            wanted[^1] = wanted[^1] with { Range = new HalfHourRange(wanted[^1].Range.Start, time + 1) };
        }

        Dictionary<HalfHour, TrainingCut> cuts = [];
        TrainingCut CutAt(HalfHour until) => cuts.TryGetValue(until, out TrainingCut? cut) ? cut : cuts[until] = TrainingCut.At(inputs, until);
        IGrouping<TrainingCut, (HalfHourRange, HalfHour)>[] blocks = [.. wanted.GroupBy(run => TrainingCut.For(run.Issued, CutAt)).Where(block => block.Key.Errors > 0)];
        var runs = new ReserveRun[blocks.Length][];
        int done = 0, atOnce = Math.Clamp(blocks.Length, 1, Environment.ProcessorCount);
        Parallel.ForEach(System.Collections.Concurrent.Partitioner.Create(0, Math.Max(1, blocks.Length), 1), new ParallelOptions { MaxDegreeOfParallelism = atOnce, CancellationToken = cancel }, one =>
        {
            if (blocks.ElementAtOrDefault(one.Item1) is { } block)
            {
                runs[one.Item1] = ReserveModels.Train(inputs, schedule, block.Key, leads, Environment.ProcessorCount / atOnce, cancel).Run(inputs, schedule, [.. block]);
                progress?.Invoke(Interlocked.Increment(ref done) / (double)blocks.Length);
            }
        });
        return [.. runs.SelectMany(block => block).OrderBy(run => run.Range.Start)];
    }
}

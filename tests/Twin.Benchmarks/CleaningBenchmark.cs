using System.Diagnostics;
using Twin.Domain;
using Twin.Models;
using Twin.Models.Tests;

namespace Twin.Benchmarks;

/// <summary>Puts seeded faults into the real feeders and scores both cleaners on them, then times the robust one.</summary>
internal static class CleaningBenchmark
{
    private const int Seeds = 3, FirstSeed = 1000, LiveDays = 70;
    private const double MostErrorLeft = 0.25, MostFlagged = 0.03;

    /// <summary>The range of small transfers, as shares of the load. They show where detection gives out, and have no target.</summary>
    private const double SmallFrom = 0.1, SmallTo = 0.3;

    private static readonly Fault[] Kinds = [Fault.Spike, Fault.Zero, Fault.Stuck, Fault.Step];

    public static bool Run()
    {
        if (!RealCase.IsPresent())
        {
            return true;
        }

        string PathOf(string path) => Path.Combine(RealCase.Shared, path);
        RealFeeder[] feeders = [.. RealFeeders.Distribution(PathOf)];
        Console.WriteLine($"% of injected error left and % of other readings flagged, over {Seeds} seeds; the worst year is cleaned on its own");
        Console.WriteLine($"{"",-18}{"robust",-48}{"worst year",-16}{"ATLAS",-16}small");
        Console.WriteLine($"{"feeder",-16}{"spikes",8}{"zeros",8}{"stuck",8}{"steps",8}{"all",8}{"flagged",8}{"all",8}{"flagged",8}{"all",8}{"moved",8}{"steps",8}");
        bool met = ScoreGroup("distribution feeders, held to the target", feeders);
        ScoreGroup("other networks, for comparison", RealFeeders.OtherNetworks(PathOf));
        foreach (RealFeeder feeder in feeders)
        {
            Console.WriteLine($"{feeder.Name,-18}{LiveDays} days in {Milliseconds(feeder, LiveDays):F2} ms, {10 * LiveDays} days in {Milliseconds(feeder, 10 * LiveDays):F1} ms");
        }

        return met;
    }

    /// <summary>Whether every trial of every feeder met the target. Those that missed are named.</summary>
    private static bool ScoreGroup(string title, IEnumerable<RealFeeder> feeders)
    {
        Console.WriteLine($"-- {title}");
        string[] missed = [.. feeders.Where(feeder => !Score(feeder)).Select(feeder => feeder.Name)];
        Console.WriteLine($"beyond {MostErrorLeft:P0} left or {MostFlagged:P0} flagged in any trial: {(missed.Length == 0 ? "none" : string.Join(", ", missed))}");
        return missed.Length == 0;
    }

    private static bool Score(RealFeeder feeder)
    {
        Trial[] Trials(Series truth, Func<Series, CleanedSeries> clean, double smallest = 0.2, double largest = 1) => [.. Enumerable.Range(FirstSeed, Seeds)
            .Select(seed => InjectedFaults.Into(truth, seed + truth.Start.Index + feeder.Name.Sum(letter => Seeds * letter), smallest, largest))
            .Select(injected => new Trial(injected, clean(injected.Dirty)))];
        CleanedSeries Robust(Series raw) => RobustCleaner.Clean(new(raw, feeder.Calendar));
        CleanedSeries ByAtlas(Series raw) => CleanedSeries.Untouched(Atlas.Clean(raw, feeder.Calendar, AtlasSettings.For(SubstationLevel.Primary, raw)).Mw);

        Trial[] robust = Trials(feeder.Mw, Robust), atlas = Trials(feeder.Mw, ByAtlas), years = [.. feeder.Years.SelectMany(year => Trials(year, Robust))];
        double[] figures =
        [
            .. Kinds.Select(kind => Left(robust, kind)), Left(robust), Flagged(robust),
            years.Max(year => Left([year])), years.Max(year => Flagged([year])), Left(atlas), atlas.Average(Moved),
            Left(Trials(feeder.Mw, Robust, SmallFrom, SmallTo), Fault.Step),
        ];
        Console.WriteLine($"{feeder.Name,-16}{string.Concat(figures.Select(figure => $"{100 * figure,8:F1}"))}");
        return robust.Concat(years).All(trial => Left([trial]) <= MostErrorLeft && Flagged([trial]) <= MostFlagged);
    }

    private static double Left(Trial[] trials, Fault? kind = null) =>
        trials.Sum(trial => trial.Injected.Error(trial.Cleaned.Mw, kind)) / trials.Sum(trial => trial.Injected.Error(trial.Injected.Dirty, kind));

    private static double Flagged(Trial[] trials) => trials.Average(trial => trial.Injected.OthersFlagged(trial.Cleaned));

    /// <summary>ATLAS rebuilds nearly every reading, so it is charged only with those that it moves by over 5% of the mean load.</summary>
    private static double Moved(Trial trial)
    {
        Series truth = trial.Injected.Truth;
        HalfHour[] others = [.. truth.Range.Times.Where(time => trial.Injected.Kinds[time - truth.Start] == Fault.None && !double.IsNaN(truth[time]))];
        double allowed = 0.05 * others.Average(time => Math.Abs(truth[time]));
        return others.Average(time => Math.Abs(trial.Cleaned.Mw[time] - truth[time]) <= allowed ? 0 : 1);
    }

    /// <summary>The median over windows spread through the feeder's history.</summary>
    private static double Milliseconds(RealFeeder feeder, int days)
    {
        const int Windows = 101;
        int length = Math.Min(days * HalfHour.PerDay, feeder.Mw.Length);
        return Enumerable.Range(0, Windows).Select(window =>
        {
            Series raw = feeder.Mw.Slice(HalfHourRange.Of(feeder.Mw.Start + ((feeder.Mw.Length - length) * window / Windows), length));
            long started = Stopwatch.GetTimestamp();
            RobustCleaner.Clean(new(raw, feeder.Calendar));
            return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
        }).Order().ElementAt(Windows / 2);
    }

    private sealed record Trial(InjectedFaults Injected, CleanedSeries Cleaned);
}

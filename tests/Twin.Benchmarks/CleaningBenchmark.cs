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

    /// <summary>Its own load starts and stops as a transfer does. It is shown, but the target is not held to it.</summary>
    private const string Erratic = "zone-9";

    private static readonly Fault[] Kinds = [Fault.Spike, Fault.Zero, Fault.Stuck, Fault.Step];

    public static bool Run()
    {
        string shared = Path.GetFullPath(Path.Combine("..", "shared"));
        if (!Directory.Exists(Path.Combine(shared, "cases")))
        {
            Console.WriteLine("SKIPPED: it needs ../shared/cases, seen from the working directory");
            return true;
        }

        RealFeeder[] feeders = [.. RealFeeders.All(path => Path.Combine(shared, path))];
        Console.WriteLine($"% of injected error left and % of other readings flagged, over {Seeds} seeds; the worst year is cleaned on its own");
        Console.WriteLine($"{"",-18}{"robust",-48}{"worst year",-16}ATLAS");
        Console.WriteLine($"{"feeder",-16}{"spikes",8}{"zeros",8}{"stuck",8}{"steps",8}{"all",8}{"flagged",8}{"all",8}{"flagged",8}{"all",8}{"flagged",8}");
        string[] missed = [.. feeders.Where(feeder => !Score(feeder)).Select(feeder => feeder.Name)];
        Console.WriteLine($"beyond {MostErrorLeft:P0} left or {MostFlagged:P0} flagged: {(missed.Length == 0 ? "none" : string.Join(", ", missed))}");
        foreach (RealFeeder feeder in feeders.Take(5))
        {
            Console.WriteLine($"{feeder.Name,-18}{LiveDays} days in {Milliseconds(feeder, LiveDays):F2} ms, {10 * LiveDays} days in {Milliseconds(feeder, 10 * LiveDays):F1} ms");
        }

        return missed.All(name => name == Erratic);
    }

    private static bool Score(RealFeeder feeder)
    {
        Trial[] Trials(Series truth, Func<Series, CleanedSeries> clean) => [.. Enumerable.Range(FirstSeed, Seeds)
            .Select(seed => InjectedFaults.Into(truth, seed + truth.Start.Index + feeder.Name.Sum(letter => Seeds * letter)))
            .Select(injected => new Trial(injected, clean(injected.Dirty)))];
        CleanedSeries Robust(Series raw) => RobustCleaner.Clean(new(raw, feeder.Calendar));
        CleanedSeries ByAtlas(Series raw) => CleanedSeries.Untouched(Atlas.Clean(raw, feeder.Calendar, AtlasSettings.For(SubstationLevel.Primary, raw)).Mw);

        Trial[] robust = Trials(feeder.Mw, Robust), atlas = Trials(feeder.Mw, ByAtlas), years = [.. feeder.Years.SelectMany(year => Trials(year, Robust))];
        double[] figures =
        [
            .. Kinds.Select(kind => Left(robust, kind)), Left(robust), Flagged(robust),
            years.Max(year => Left([year])), years.Max(year => Flagged([year])), Left(atlas), Flagged(atlas),
        ];
        Console.WriteLine($"{feeder.Name,-16}{string.Concat(figures.Select(figure => $"{100 * figure,8:F1}"))}");
        return robust.Concat(years).All(trial => Left([trial]) <= MostErrorLeft && Flagged([trial]) <= MostFlagged);
    }

    private static double Left(Trial[] trials, Fault? kind = null) =>
        trials.Sum(trial => trial.Injected.Error(trial.Cleaned.Mw, kind)) / trials.Sum(trial => trial.Injected.Error(trial.Injected.Dirty, kind));

    private static double Flagged(Trial[] trials) => trials.Average(trial => trial.Injected.OthersFlagged(trial.Cleaned));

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

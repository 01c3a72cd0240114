using System.Diagnostics;
using Twin.Domain;
using Twin.Formats;
using Twin.Models;

namespace Twin.Benchmarks;

/// <summary>The whole gb study, and then 387 year-combinations from its fits, beside the bare rescaling of as many.</summary>
internal static class NeedBenchmark
{
    private const int ObservedYears = 9, WeatherYears = 43;

    public static bool Run()
    {
        if (!RealCase.IsPresent())
        {
            return true;
        }

        var clock = Stopwatch.StartNew();
        Case source = CaseReader.Read(Path.Combine(RealCase.Shared, "cases", "gb"));
        NeedInputs inputs = NeedInputs.None with
        {
            Futures = [.. Directory.GetFiles(Path.Combine(RealCase.Shared, "files", "scenarios"), "fes2025*").SelectMany(path => FutureTables.Read(new TableFile(path, new ReadOptions(), new ReadLog())))],
        };
        NeedRegion region = new CaseRegions(source, new Dictionary<string, MeterHistory>()).Of("gb");
        var request = new NeedRequest("gb") { Pathways = ["all"], Years = [2035] };
        var study = new NeedStudy(request, [region], inputs, source.Calendar);
        PartFit[] fits = [.. study.ToFit.AsParallel().AsOrdered().Select(part => PartFit.Of(part, study.TrendYear, source.Calendar, _ => { }))];
        double fitting = clock.Elapsed.TotalSeconds;
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        NeedResult result = study.Run(fits, null, parallel, _ => { }).Result;
        double whole = clock.Elapsed.TotalSeconds;
        Console.WriteLine($"gb, today and every pathway in 2035: {whole:F0} s, of which reading and fitting {fitting:F0} s; the target is 300 s");
        Array.ForEach(result.Scores, score => Console.WriteLine($"  {score.Part.Name()}: largest gap {score.WorstGap:P1}, 90% interval covers {score.Below[^2] - score.Below[1]:P1} at a width of {score.Widths[1]:G3}"));

        // The case has fewer years than the published study, so earlier ones borrow its readings and fits. They serve for timing only.
        NeedRegion longer = region with { Parts = [.. region.Parts.Select(part => part with { History = Lengthened(part.History, study.TrendYear) })] };
        PartFit[] stretched = [.. fits.Select(fit => fit with
        {
            Probabilities = Years(study.TrendYear, ObservedYears).ToDictionary(year => year, year => fit.Probabilities.GetValueOrDefault(year) ?? NeedCalendar.Shift(fit.Probabilities[year + 4], NeedCalendar.Padded(year), 4)),
            Tables = Years(study.TrendYear, WeatherYears).ToDictionary(year => year, year => fit.Tables[study.TrendYear - ((study.TrendYear - year) % fit.Tables.Count)]),
        })];
        clock.Restart();
        NeedResult large = new NeedStudy(request with { Pathways = ["Holistic Transition"] }, [longer], inputs, source.Calendar).Run(stretched, null, parallel, _ => { }).Result;
        (double seconds, double peakGb) = (clock.Elapsed.TotalSeconds, Process.GetCurrentProcess().PeakWorkingSet64 / 1e9);
        clock.Restart();
        Parallel.For(0, 2 * ObservedYears * WeatherYears, parallel, run => Array.ForEach(stretched, fit => fit.Rescale(study.TrendYear - (run % ObservedYears), study.TrendYear - (run % WeatherYears))));
        int combinations = (large.Scenarios[0].Days + large.Scenarios[0].Dropped) / 365;
        Console.WriteLine($"{combinations} year-combinations with all metrics, for one pathway and for today: {seconds:F1} s and at most {peakGb:F2} GB; rescaling alone takes {clock.Elapsed.TotalSeconds:F1} s; the targets are 30 s and 2 GB");
        return whole < 300 && combinations == ObservedYears * WeatherYears && seconds < 30 && peakGb < 2;
    }

    private static IEnumerable<int> Years(int last, int count) => Enumerable.Range(last - count + 1, count);

    private static PartHistory Lengthened(PartHistory history, int last)
    {
        Series Repeat(Series series, int years) => series.Length == 0 ? series : Series.Layered(
            NeedCalendar.Padded(last - years + 1).Cover(NeedCalendar.Padded(last)), [.. Years(last, years).Select(year => NeedCalendar.Shift(series, NeedCalendar.Padded(year), (last - year) / 4 * 4))]);
        return history with { Values = Repeat(history.Values, ObservedYears), Weather = new PartWeather(new WeatherFrame(variable => variable == history.Needed ? Repeat(history.Weather.Mean[variable], WeatherYears) : Series.Empty), []) };
    }
}

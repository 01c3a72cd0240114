using System.CommandLine;
using Twin.Formats;
using Twin.Models;

namespace Twin.Host;

internal static class NeedCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("CASE") { Description = "A case folder." };
        var output = new Option<string>("--out") { Description = "The folder for the CSV results and the report.", HelpName = "DIR", Required = true };
        var cache = new Option<string>("--cache") { Description = "Where fits are kept between runs. The default is in the user's own data folder.", HelpName = "DIR" };
        var command = new Command("need", "Size a node's within-day flexibility need: as observed, in any year's weather, and in future pathways.") { folder, output, cache };
        (var options, var tables) = (new NeedOptions(command), new TableOptions(command));
        command.SetAction((parsed, cancel) =>
        {
            (NeedRequest request, string results, var log) = (options.Request(parsed), parsed.GetRequiredValue(output), new ReadLog());
            if (File.Exists(results))
            {
                throw new InputException($"{results} is a file; --out names a folder");
            }

            TableFile Open(string path) => new(path, tables.Read(parsed), log);
            NeedInputs inputs = options.Inputs(parsed, Open);
            NeedScenario.Chosen(request, inputs.Futures);
            Case source = tables.ReadCase(parsed, parsed.GetRequiredValue(folder));
            var study = new NeedStudy(request, options.Regions(parsed, request, source, Open), inputs, source.Calendar);
            TableOptions.Print(log);

            var parallel = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancel };
            PartFit[] fits = Fit(study, source.Calendar, new FitCache(parsed.GetValue(cache) ?? FitCache.DefaultFolder), parallel);
            (NeedResult result, NeedTally days) = study.Run(fits, portfolios: null, parallel, new ProgressBar("Measuring").Report);
            NeedFiles.Write(results, result, days);
            Print(result, results);
            return Task.CompletedTask;
        });
        return command;
    }

    private static PartFit[] Fit(NeedStudy study, LocalCalendar calendar, FitCache cache, ParallelOptions parallel)
    {
        PartHistory[] parts = study.ToFit;
        (var fits, double[] done, var bar) = (new (PartFit Fit, bool WasKept)[parts.Length], new double[parts.Length], new ProgressBar("Fitting"));
        void Report(int part, double share)
        {
            parallel.CancellationToken.ThrowIfCancellationRequested();
            done[part] = share;
            bar.Report(done.Average());
        }

        Parallel.ForEach(System.Collections.Concurrent.Partitioner.Create(Enumerable.Range(0, parts.Length), System.Collections.Concurrent.EnumerablePartitionerOptions.NoBuffering), parallel, part =>
        {
            fits[part] = cache.GetOrFit(PartHistory.Fingerprint(parts[part].Pack(), study.TrendYear, calendar), () => PartFit.Of(parts[part], study.TrendYear, calendar, share => Report(part, share)));
            Report(part, 1);
        });
        if (fits.Count(fit => fit.WasKept) is > 0 and var kept)
        {
            Console.Error.WriteLine($"Reused {kept} of {fits.Length} fits.");
        }

        return [.. fits.Select(fit => fit.Fit)];
    }

    private static void Print(NeedResult result, string folder)
    {
        Array.ForEach([.. result.Notes, result.Basis], Console.Error.WriteLine);
        foreach (ScenarioResult scenario in result.Scenarios)
        {
            string Median(Metric metric) => NeedReport.Figure(scenario.Find(metric)!.Q50).Text;
            Console.Error.WriteLine(
                $"{scenario.Name}: {scenario.Days:N0} days, and {scenario.Dropped:N0} incomplete ones dropped. Medians: peak up {Median(Metric.PeakUp)} MW, peak down {Median(Metric.PeakDown)} MW, energy {Median(Metric.EnergyUp)} MWh.");
        }

        Console.Error.WriteLine($"The report is {Path.Combine(folder, NeedFiles.Report)}.");
    }
}

using System.CommandLine;
using Twin.Formats;
using Twin.Models;

namespace Twin.Host;

internal static class BacktestCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("CASE") { Description = "A case folder." };
        Option<DateOnly> from = CommonOptions.Date("--from", "The first day on which a forecast is issued, at 00:00 UTC.");
        Option<DateOnly> to = CommonOptions.Date("--to", "The last such day.");
        Option<string> output = CommonOptions.OutputFile();
        Option<ForecastModel?> model = CommonOptions.Choice<ForecastModel>("--model", "The forecast to write. The default is best.");
        Option<int?> leadDay = CommonOptions.Within(new Option<int?>("--lead-day") { Description = "Keep one day of each forecast: 1 is 24 to 48 hours after the issue.", HelpName = "N" }, 0, 9);
        var reportFile = new Option<string>("--report") { Description = "Also write a page of every model's scores, by node and horizon.", HelpName = "FILE.html" };
        var command = new Command("backtest", "Forecast each day of a case from only what was known then.") { folder, from, to, output, model, leadDay, reportFile };
        var tables = new TableOptions(command);
        command.SetAction((parsed, cancel) =>
        {
            (DateOnly first, DateOnly last) = (parsed.GetValue(from), parsed.GetValue(to));
            if (last < first)
            {
                throw new InputException($"--to {last:O} is before --from {first:O}");
            }

            Case source = tables.ReadCase(parsed, parsed.GetRequiredValue(folder));
            CheckOverlap(source, first, last);
            (string rows, string? page) = (parsed.GetRequiredValue(output), parsed.GetValue(reportFile));
            void WriteRows(BacktestReport? report) => OutputFile.Write(rows, text =>
                Write(source, first, last, new BacktestWriter(text, parsed.GetValue(model) ?? ForecastModel.Best, parsed.GetValue(leadDay)), report, cancel));
            if (page is null)
            {
                WriteRows(null);
                return Task.CompletedTask;
            }

            // The page is opened first, so that a path that cannot be written is refused before the long run.
            var report = new BacktestReport(new DirectoryInfo(Path.TrimEndingDirectorySeparator(parsed.GetRequiredValue(folder))).Name, source, first, last);
            OutputFile.Write(Path.GetFullPath(page) == Path.GetFullPath(rows) ? throw new InputException("--report and --out name the same file") : page, text =>
            {
                WriteRows(report);
                report.Write(text);
            });
            return Task.CompletedTask;
        });
        return command;
    }

    /// <summary>A window that misses the readings altogether is a mistyped date. A case of estimated generators has none to miss.</summary>
    private static void CheckOverlap(Case source, DateOnly first, DateOnly last)
    {
        HalfHourRange measured = source.Measured;
        if (!measured.IsEmpty && (HalfHour.StartOf(last) <= measured.Start || HalfHour.StartOf(first) > measured.End.PlusDays(366)))
        {
            throw new InputException($"nothing can be forecast from {first:O} to {last:O}: the case's readings run from {measured}");
        }
    }

    private static void Write(Case source, DateOnly first, DateOnly last, BacktestWriter writer, BacktestReport? report, CancellationToken cancel)
    {
        Dictionary<string, int> issues = source.Network.Nodes.Where(Network.CarriesFlow).ToDictionary(node => node.Id, _ => 0);
        int days = last.DayNumber - first.DayNumber + 1, done = 0;
        foreach (IReadOnlyList<IssuedForecast> day in Backtest.Run(source, first, last, cancel))
        {
            foreach (IssuedForecast issued in day)
            {
                writer.Write(issued.Node, issued.Forecast);
                report?.Enter(issued);
                issues[issued.Node.Id]++;
            }

            if (++done % 30 == 0 || done == days)
            {
                Console.Error.WriteLine($"Forecast {done} of {days} days.");
            }
        }

        if (issues.Values.All(count => count == 0))
        {
            throw new InputException($"no node has any readings before {last:O} to forecast from");
        }

        foreach ((string node, int count) in issues.Where(pair => pair.Value < days))
        {
            Console.Error.WriteLine($"'{node}' has no forecast on {days - count} of the days: neither it nor any node below it had readings.");
        }
    }
}

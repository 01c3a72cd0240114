using System.CommandLine;
using Twin.Formats;
using Twin.Models;

namespace Twin.Host;

internal static class ReserveCommand
{
    public static Command Create()
    {
        var paths = new Argument<string[]>("CASE") { Description = "A case folder with system.csv, and any files of forecasts, outturns and balancing units.", Arity = ArgumentArity.OneOrMore };
        Option<DateOnly> from = CommonOptions.Date("--from", "The first local day."), to = CommonOptions.Date("--to", "The last local day.");
        Option<string> output = CommonOptions.OutputFile();
        Option<int[]?> lead = CommonOptions.Parsed<int[]?>("--lead", "HOURS", "Lead times from 1 to 24 with commas between, or all. The default is 24. Several add a column, and contingency reserve.", required: false,
            text => text == "all" ? [.. LeadTimes.All] : [.. text.Split(',').Select(one => LeadTimes.Checked(int.TryParse(one, out int hours) ? hours : throw new InputException($"{InputException.Quote(one)} is not a whole number of hours"))).Distinct()]);
        Option<double> risk = CommonOptions.Within(
            new Option<double>("--risk") { Description = "The quantile of the error that positive reserve covers. Negative reserve takes its mirror.", HelpName = "LEVEL", DefaultValueFactory = _ => ReserveRun.DefaultLevel },
            TailTable.LowestLevel, TailTable.HighestLevel);
        var daily = new Option<bool>("--daily") { Description = "Set each reserve at 10:30 for 05:00 to 05:00, as the live twin does, and not when the case's demand forecast was issued." };
        var report = new Option<string>("--report") { Description = "Also write a page with the scores, which explains the last run at the first lead time.", HelpName = "FILE.html" };
        var command = new Command("reserve", "Set positive and negative reserve for each half-hour of a case, from only what was known beforehand.") { paths, from, to, output, lead, risk, daily, report };
        var tables = new TableOptions(command);
        command.SetAction((parsed, cancel) =>
        {
            (DateOnly first, DateOnly last, double level, int[] leads) = (parsed.GetValue(from), parsed.GetValue(to), parsed.GetValue(risk), parsed.GetValue(lead) is [_, ..] given ? given : [LeadTimes.Longest]);
            if (last < first)
            {
                throw new InputException($"--to {last:O} is before --from {first:O}");
            }

            (ReserveInputs inputs, bool hasCase) = Read(parsed.GetRequiredValue(paths), tables, parsed);
            var schedule = new ReserveSchedule(inputs.Calendar, hasCase && !parsed.GetValue(daily) ? inputs[SystemQuantity.Demand] : null);
            ReserveRun[] runs = ReserveBacktest.Run(
                inputs, schedule, inputs.Calendar.Day(first).Cover(inputs.Calendar.Day(last)), leads.Length == 1 ? leads : [.. leads.Union([LeadTimes.Reference])], new ProgressBar("Reserve").Report, cancel);
            if (runs.Length == 0)
            {
                throw new InputException($"no reserve can be set from {first:O} to {last:O}: it needs forecasts for those days and errors from before them, and {(inputs.Measured.IsEmpty ? "there are no outturns" : $"the outturns run from {inputs.Measured}")}");
            }

            OutputFile.Write(parsed.GetRequiredValue(output), text => Write(new CsvWriter(text), runs, leads, level));
            string[] notes = Notes(runs, inputs);
            Summarise(runs, inputs, leads, level, notes);
            if (parsed.GetValue(report) is { } page)
            {
                ReserveRun explained = ReserveBacktest.Run(inputs, schedule, runs.MaxBy(run => (run.Range.Length >= HalfHour.PerDay - 2, run.Issued))!.Range, [.. ReserveReport.Leads.Union([leads[0]])], cancel: cancel)[0];
                OutputFile.Write(page, text => new ReserveReport(explained, inputs.Calendar, leads[0], level)
                    .Write(text, Path.GetFileName(Path.TrimEndingDirectorySeparator(parsed.GetRequiredValue(paths)[0])), ReserveEvaluation.Of(runs, inputs, leads[0], level), notes));
            }

            return Task.CompletedTask;
        });
        return command;
    }

    private static (ReserveInputs Inputs, bool HasCase) Read(string[] paths, TableOptions tables, ParseResult parsed)
    {
        var log = new ReadLog();
        Case[] cases = [.. paths.Where(path => !File.Exists(path)).Select(folder =>
            tables.ReadCase(parsed, folder) is { System.IsEmpty: false } found ? found : throw new InputException($"{folder}: the case has no system.csv, or it has no values"))];
        SystemData data = cases.Select(one => one.System).Concat(paths.Where(File.Exists).Select(path => SystemFiles.Read(path, tables.Read(parsed), log))).Aggregate((all, one) => all.With(one));
        TableOptions.Print(log);
        return (new ReserveInputs(data.Series, UnitErrors.Of(data, (data with { Series = [] }).Measured), cases.FirstOrDefault()?.Calendar ?? LocalCalendar.England)
        {
            Weather = [.. cases.SelectMany(one => one.Weather).GroupBy(run => run.Site).Select(site => new SiteWeather(site))],
        }, cases.Length > 0);
    }

    private static void Write(CsvWriter csv, ReserveRun[] runs, int[] leads, double level)
    {
        csv.Header(["time", "issued", "positive_mw", "negative_mw", .. leads.Length == 1 ? [] : (string[])["lead_hours", "contingency_positive_mw", "contingency_negative_mw"]]);
        foreach ((ReserveRun run, HalfHour time, int lead) in from run in runs from time in run.Range.Times from lead in leads select (run, time, lead))
        {
            csv.Time(time).Time(run.Issued).Number(run.At(lead).Positive.At(time, level)).Number(run.At(lead).Negative.At(time, level));
            (leads.Length == 1 ? csv : csv.Number(lead).Number(run.Contingency(lead, ReserveSide.Positive, time, level)).Number(run.Contingency(lead, ReserveSide.Negative, time, level))).EndRow();
        }
    }

    private static string[] Notes(ReserveRun[] runs, ReserveInputs inputs) =>
        runs.SelectMany(run => run.Range.Times).Max(time => Math.Max(inputs[SystemQuantity.Demand].IssuesFor(time).Count, inputs[SystemQuantity.Wind].IssuesFor(time).Count)) == 1
            ? ["The data has one issue of the forecast for each half-hour, so its errors are the same at every lead time."] : [];

    private static void Summarise(ReserveRun[] runs, ReserveInputs inputs, int[] leads, double level, string[] notes)
    {
        Array.ForEach([ReserveReport.Coverage(runs[^1]), .. notes], Console.Error.WriteLine);
        foreach (IGrouping<string, (ReserveRun Run, string Note)> alike in runs.SelectMany(run => (run with { Late = [] }).Notes(level), (run, note) => (Run: run, Note: note)).GroupBy(one => string.Concat(one.Note.Where(char.IsLetter))))
        {
            Console.Error.WriteLine($"In {alike.Count():N0} of {runs.Length:N0} runs, first for {inputs.Calendar.ToLocal(alike.First().Run.Range.Start).Date:O}: {alike.First().Note}");
        }

        foreach ((int lead, ReserveScore score) in leads.SelectMany(lead => ReserveEvaluation.Of(runs, inputs, lead, level).Where(score => score.Group == ReserveEvaluation.Whole), (lead, score) => (lead, score)))
        {
            Console.Error.WriteLine($"{lead,2} h {score.Side} {score.Method,-12}  loss {score.QuantileLoss,7:0.0#}  mean held {score.MeanHeldMw,7:N0} MW  exceeded {100 * score.Exceeded:0.00}% in {score.Events} events");
        }
    }
}

using System.Diagnostics;
using System.Text.Json;
using Twin.Domain;
using Twin.Formats;
using Twin.Host;
using Twin.Models;

namespace Twin.Benchmarks;

/// <summary>The gb-reserve backtest beside the constant reserve, and 48 models on three simulated years beside as many bare LightGBM fits.</summary>
internal static class ReserveBenchmark
{
    private const double Level = ReserveRun.DefaultLevel;

    public static bool Run() => Speed() & (!RealCase.IsPresent() || Accuracy());

    private static bool Accuracy()
    {
        Case source = CaseReader.Read(Path.Combine(RealCase.Shared, "cases", "gb-reserve"));
        var inputs = new ReserveInputs(source.System.Series, UnitErrors.None, source.Calendar);
        ReserveRun[] runs = ReserveBacktest.Run(
            inputs, new ReserveSchedule(source.Calendar, inputs[SystemQuantity.Demand]), source.Calendar.Day(new(2022, 7, 1)).Cover(source.Calendar.Day(new(2023, 12, 31))), [LeadTimes.Longest]);
        List<ReserveScore> scores = ReserveEvaluation.Of(runs, inputs, LeadTimes.Longest, Level).FindAll(score => score.Group == ReserveEvaluation.Whole);
        scores.ForEach(score => Console.WriteLine(
            $"gb-reserve {score.Side} {score.Method}: loss {score.QuantileLoss:F1}, exceeded {score.Exceeded:P2} in {score.Events} events, held {score.MeanHeldMw:F0} MW, shortfall {score.MeanShortfallMw:F0} and at most {score.LargestShortfallMw:F0} MW"));
        scores.RemoveAll(score => score.Method != ReserveEvaluation.Dynamic);
        return scores.Sum(score => score.QuantileLoss) <= 38 && scores.TrueForAll(score => score.Exceeded <= 0.005);
    }

    private static bool Speed()
    {
        var schedule = new ReserveSchedule(LocalCalendar.England);
        var day = new DateOnly(2024, 2, 6);
        HalfHour issued = schedule.RunFor(day);
        SystemData data = new SimulatedSystem(new Noise(1)).KnownSince(issued.PlusDays(-TrainingCut.DaysNeeded), issued);
        var clock = Stopwatch.StartNew();
        var units = UnitErrors.Of(data, data.Measured);
        var inputs = new ReserveInputs(data.Series, units, LocalCalendar.England);
        TrainingCut cut = TrainingCut.For(issued, until => TrainingCut.At(inputs, until));
        var models = ReserveModels.Train(inputs, schedule, cut, LeadTimes.All, Environment.ProcessorCount);
        double training = clock.Elapsed.TotalSeconds;

        byte[] stored = StoredJson.Pack(models);
        clock.Restart();
        ReserveRun run = StoredJson.Unpack<ReserveModels>(stored).Run(new ReserveInputs(data.Series, units, LocalCalendar.England), schedule, [(schedule.Day(day), issued)])[0];
        SideExplanation[] explanations = [.. from lead in run.Leads from side in new[] { lead.Positive, lead.Negative } from level in new[] { 0.99, Level } from time in run.Range.Times select SideExplanation.Of(side, time, level)];
        int bytes = JsonSerializer.SerializeToUtf8Bytes(explanations).Length;
        double running = clock.Elapsed.TotalSeconds;

        var conditions = new ReserveConditions(inputs, cut.History, schedule.IssueOf);
        var rows = new ErrorRows(conditions, [.. inputs.Total(cut.Parts, LeadTimes.Reference, ReserveSide.Positive, cut.History).Values]);
        int[] all = [.. Enumerable.Range(0, rows.Errors.Length).Where(row => !double.IsNaN(rows.Errors[row]))];
        clock.Restart();
        Parallel.For(0, models.Distinct.Length, _ => QuantileTrees.Fit(rows.Columns, rows.Errors, all, Level, [.. ReserveFeatures.All], new TreeShape(100, 31, 0)));
        Console.WriteLine($"{models.Distinct.Length} models on {cut.Errors:N0} simulated half-hours, with their errors and searches: {training:F0} s; as many bare fits of 100 trees: {clock.Elapsed.TotalSeconds:F0} s; the target is 180 s");
        Console.WriteLine($"a day's run from {stored.Length / 1e6:F1} MB of stored models, with {explanations.Length:N0} explanations as {bytes / 1e6:F1} MB of JSON: {running:F1} s; the target is 5 s");
        return models.Distinct.Length == 2 * LeadTimes.Longest && training < 180 && running < 5;
    }
}

using System.CommandLine;
using Twin.Formats;
using Twin.Models;

namespace Twin.Host;

internal static class BaselineCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("CASE") { Description = "A case folder with units and meters." };
        Option<DateOnly> from = CommonOptions.Date("--from", "The first local day."), to = CommonOptions.Date("--to", "The last local day.");
        Option<string> output = CommonOptions.OutputFile();
        Option<BaselineMethod?> method = CommonOptions.Choice<BaselineMethod>("--method", "How baselines are made. The default is regression.");
        Option<DateOnly> referenceFrom = CommonOptions.Date("--reference-from", "The first day of the period that --method reference averages.");
        Option<DateOnly> referenceTo = CommonOptions.Date("--reference-to", "The last day of that period.");
        referenceFrom.Required = referenceTo.Required = false;
        var command = new Command("baseline", "Make each unit's baseline for each day of a case from its meter before that day.") { folder, from, to, output, method, referenceFrom, referenceTo };
        var tables = new TableOptions(command);
        command.SetAction((parsed, cancel) =>
        {
            (DateOnly first, DateOnly last) = (parsed.GetValue(from), parsed.GetValue(to));
            if (last < first)
            {
                throw new InputException($"--to {last:O} is before --from {first:O}");
            }

            DateOnly? Given(Option<DateOnly> option) => parsed.GetResult(option) is null ? null : parsed.GetValue(option);
            BaselineRule rule = Checked(new BaselineRule(parsed.GetValue(method) ?? BaselineRule.Default.Method) { ReferenceFrom = Given(referenceFrom), ReferenceTo = Given(referenceTo) });
            Case source = tables.ReadCase(parsed, parsed.GetRequiredValue(folder));
            CheckOverlap(source, parsed.GetRequiredValue(folder), rule, first, last);
            OutputFile.Write(parsed.GetRequiredValue(output), text => Write(source, rule, first, last, new BaselineWriter(text), cancel));
            return Task.CompletedTask;
        });
        return command;
    }

    private static BaselineRule Checked(BaselineRule rule) => (rule.Method == BaselineMethod.Reference, rule.ReferenceFrom, rule.ReferenceTo) is (true, not null, not null) or (false, null, null)
        ? rule.Checked()
        : throw new InputException("--method reference, --reference-from and --reference-to go together: give all three or none");

    /// <summary>Days that neither hold a reading nor draw on one are a mistyped date.</summary>
    private static void CheckOverlap(Case source, string folder, BaselineRule rule, DateOnly first, DateOnly last)
    {
        HalfHourRange measured = source.Flex.Measured;
        if (measured.IsEmpty)
        {
            throw new InputException($"{folder} has no meter readings: baselines need units.csv and meters.csv");
        }

        (DateOnly earliest, DateOnly latest) = rule is { ReferenceFrom: { } from, ReferenceTo: { } to } ? (from, to < last ? to : last) : (first.AddDays(-MeterFaults.SilentDays), last);
        if (measured.Intersect(new HalfHourRange(source.Calendar.Day(earliest).Start, source.Calendar.Day(latest).End)).IsEmpty)
        {
            string period = rule.ReferenceFrom is null ? "" : $" with the reference period {rule.ReferenceFrom:O} to {rule.ReferenceTo:O}";
            throw new InputException($"no baseline can be made from {first:O} to {last:O}{period}: the case's meter readings run from {measured}");
        }
    }

    private static void Write(Case source, BaselineRule rule, DateOnly first, DateOnly last, BaselineWriter writer, CancellationToken cancel)
    {
        var baselines = new CaseBaselines(source, rule);
        SortedDictionary<string, (int Count, string Example)> blanks = new(StringComparer.Ordinal);
        for (int done = 0, days = last.DayNumber - first.DayNumber + 1; done < days;)
        {
            cancel.ThrowIfCancellationRequested();
            DateOnly day = first.AddDays(done);
            UnitBaseline[] made = baselines.On(day);
            writer.Write(source.Calendar.Day(day), source.Flex.Units.Zip(made.Select(baseline => baseline.Kwh)));
            foreach ((FlexUnit unit, UnitBaseline baseline) in source.Flex.Units.Zip(made))
            {
                if (baseline.SetAside?.Split(": ", 2) is [var code, var words])
                {
                    blanks[code] = blanks.TryGetValue(code, out (int Count, string Example) seen) ? (seen.Count + 1, seen.Example) : (1, $"'{unit.Id}' on {day:O}: {words}");
                }
            }

            if (++done % 30 == 0 || done == days)
            {
                Console.Error.WriteLine($"Made baselines for {done} of {days} days.");
            }
        }

        foreach ((string code, (int count, string example)) in blanks)
        {
            Console.Error.WriteLine($"Unit-days left blank as {code}: {count:N0}. The first is {example}.");
        }
    }
}

using System.CommandLine;
using Twin.Formats;
using Twin.Models;

namespace Twin.Host;

internal enum CleaningMethod
{
    Robust,
    Atlas,
}

internal sealed class CleanCommand
{
    private readonly Argument<string> input = new("FILE") { Description = "Measurements in CSV, TSV, xlsx or Parquet, in any common layout." };
    private readonly Option<string> output = CommonOptions.OutputFile();
    private readonly Option<CleaningMethod?> method = CommonOptions.Choice<CleaningMethod>("--method", "How to clean. The default is robust.");
    private readonly Option<SubstationLevel?> level = CommonOptions.Choice<SubstationLevel>("--level", "For atlas: whose settings to use. The default is primary.");
    private readonly Option<bool> reactive = new("--reactive") { Description = "For atlas: clean the file's MVAr, by the variant for reactive power." };
    private readonly Option<double?> lastPeak = Peak("--last-peak", "For atlas: last year's validated peak, for the 5% check.");
    private readonly Option<double?> validatedPeak = Peak("--validated-peak", "For atlas: this year's validated peak, for the 20% check and scaling.");

    private readonly Option<AtlasStage[]?> off = CommonOptions.Parsed<AtlasStage[]?>(
        "--off", "STAGES", $"For atlas: stages to leave out, joined by commas: {string.Join(", ", EnumNames.All<AtlasStage>())}.", required: false,
        text => [.. text.Split(',').Select(stage => EnumNames.Parse<AtlasStage>("stage", stage))]);

    public static Command Create()
    {
        var clean = new CleanCommand();
        var command = new Command("clean", "Turn one series of measurements into half-hourly MW, with each change flagged.")
        {
            clean.input, clean.output, clean.method, clean.level, clean.off, clean.reactive, clean.lastPeak, clean.validatedPeak,
        };
        var tables = new TableOptions(command, ReadOptions.ForMeasurements);
        command.SetAction(parsed => clean.Run(parsed, tables.Read(parsed)));
        return command;
    }

    private static Option<double?> Peak(string name, string description) =>
        CommonOptions.Within(new Option<double?>(name) { Description = description, HelpName = "MW" }, 0.001, Reading.LargestMw);

    private static void Write(string path, string unit, Series raw, Series cleaned, string[] flags) => OutputFile.Write(path, text =>
    {
        var csv = new CsvWriter(text);
        csv.Header("time", $"raw_{unit}", unit, "flag");
        foreach ((int i, HalfHour time) in raw.Range.Times.Index())
        {
            csv.Time(time).Number(raw[time]).Number(cleaned[time]).Text(flags[i]).EndRow();
        }
    });

    private void Run(ParseResult parsed, ReadOptions options)
    {
        (string path, bool byAtlas) = (parsed.GetRequiredValue(input), parsed.GetValue(method) == CleaningMethod.Atlas);
        CheckOptions(parsed, path, byAtlas);
        var log = new ReadLog();
        var file = new TableFile(path, options, log);
        MeterHistory power = SeriesPower.Of(file, SeriesChoice.One(new MeasurementFile(file)));
        Series raw = !parsed.GetValue(reactive) ? power.Mw : power.Mvar.CountKnown() > 0 ? power.Mvar : throw file.Fault("--reactive needs a column of MVAr beside the active power");
        TableOptions.Print(log);

        LocalCalendar calendar = options.TimeZone is { } zone && zone.Id is not ("UTC" or "GMT" or "Etc/UTC" or LocalCalendar.DefaultZone) ? new LocalCalendar(zone.Id, []) : LocalCalendar.England;
        (Series cleaned, string[] flags) = byAtlas ? ByAtlas(parsed, raw, calendar) : Robustly(raw, calendar);
        Write(parsed.GetRequiredValue(output), parsed.GetValue(reactive) ? "mvar" : "mw", raw, cleaned, flags);
        string[] counts = [.. flags.SelectMany(flag => flag.Split('+', StringSplitOptions.RemoveEmptyEntries)).CountBy(flag => flag).OrderByDescending(flag => flag.Value).Select(flag => $"{flag.Value:N0} {flag.Key}")];
        Console.Error.WriteLine($"{raw.Length:N0} half-hours from {raw.Range}; {flags.Count(flag => flag.Length > 0):N0} flagged{(counts.Length > 0 ? ": " : "")}{string.Join(", ", counts)}.");
    }

    private void CheckOptions(ParseResult parsed, string path, bool byAtlas)
    {
        if (!byAtlas && new Option[] { off, reactive, lastPeak, validatedPeak }.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } misplaced)
        {
            throw new InputException($"{misplaced.Name} needs --method atlas");
        }

        if (parsed.GetValue(validatedPeak) is not null && parsed.GetValue(lastPeak) is null)
        {
            throw new InputException("--validated-peak needs --last-peak to be checked against");
        }

        if (path.Length > 0 && parsed.GetRequiredValue(output) is { Length: > 0 } written && Path.GetFullPath(path) == Path.GetFullPath(written))
        {
            throw new InputException("--out would overwrite the raw measurements; give another name");
        }
    }

    private static (Series, string[]) Robustly(Series raw, LocalCalendar calendar)
    {
        CleanedSeries cleaned = RobustCleaner.Clean(new CleaningInput(raw, calendar));
        return (cleaned.Mw, Array.ConvertAll(cleaned.Faults, fault => fault == Fault.None ? "" : EnumNames.Of(fault)));
    }

    private (Series, string[]) ByAtlas(ParseResult parsed, Series raw, LocalCalendar calendar)
    {
        SubstationLevel substation = parsed.GetValue(level) ?? SubstationLevel.Primary;
        AtlasSettings settings = parsed.GetValue(reactive) ? AtlasSettings.ForReactive(substation) : AtlasSettings.For(substation, raw);
        AtlasResult result = Atlas.Clean(raw, calendar, settings with { Off = (parsed.GetValue(off) ?? []).ToHashSet() });
        if (raw.Values.ToArray().Count(settings.Allows) * 2 < raw.CountKnown())
        {
            Console.Error.WriteLine($"Most readings are outside {settings.Lowest} to {settings.Highest}, which ATLAS discards at this level; see --level, --unit and --polarity, or use --method robust.");
        }

        if (parsed.GetValue(lastPeak) is { } last)
        {
            PeakCheckResult check = PeakCheck.Apply(result, calendar, last, parsed.GetValue(validatedPeak));
            Console.Error.WriteLine($"Peak check, {EnumNames.Of(check.Outcome)}: {check.Explanation}");
            result = check.Result;
        }

        Dictionary<AtlasChange, string> names = result.Changes.Distinct().ToDictionary(change => change, change => string.Join('+', EnumNames.OfFlags(change)));
        return (result.Mw, Array.ConvertAll(result.Changes, change => names[change]));
    }
}

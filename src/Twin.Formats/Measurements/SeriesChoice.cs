using Twin.Domain;

namespace Twin.Formats;

/// <summary>Groups a file's signals into series, each the flow of one asset, and picks the one that the user means.</summary>
internal static class SeriesChoice
{
    private const int MostListed = 12;

    /// <summary>Every site's signals, by the site's name. Transformers of a site stay together, to be added up.</summary>
    public static Dictionary<string, FileSignal[]> All(MeasurementFile file) =>
        OneVariantEach(file.File, [.. file.Signals]).GroupBy(signal => (signal.Name with { Transformer = "", Variant = "" }).ToString())
            .Where(site => site.Any(GivesPower)).ToDictionary(site => site.Key, site => site.ToArray());

    /// <exception cref="InputException">The file has several series and the user has not said which, or has named one that it lacks.</exception>
    public static FileSignal[] One(MeasurementFile file)
    {
        if (file.File.Options.Series is { } wanted)
        {
            return [.. (file.Signals.Any(signal => Matches(signal, wanted)) ? [wanted] : wanted.Split('+')).SelectMany(name => Named(file, name)).Distinct()];
        }

        Dictionary<string, FileSignal[]> all = All(file);
        FileSignal[][] candidates = [.. all.Values];
        foreach (Func<FileSignal, bool> likely in new Func<FileSignal, bool>[]
        {
            signal => signal.Unit is not null,
            signal => signal.Name.Subject.Length == 0,
            signal => signal.Unit is null && ColumnNames.NamesLoad(signal.Column),
        })
        {
            candidates = candidates.Where(series => series.Any(likely)).ToArray() is { Length: > 0 } fewer ? fewer : candidates;
        }

        if (candidates is [var chosen])
        {
            if (all.Count > 1)
            {
                file.File.Log.Assume(file.File.Path, $"the series is {InputException.Quote(chosen.First(GivesPower).Column)}, of {List(all.Keys.Where(name => name.Length > 0))}", "--series");
            }

            return chosen;
        }

        throw file.File.Fault(all.Count == 0
            ? "no column has power, energy or current; if one does, give its unit with --unit"
            : $"the file has {all.Count} series; choose one with --series, or add several with +: {List(all.Keys)}");
    }

    public static bool GivesPower(FileSignal signal) => signal.Unit?.Quantity is not (Quantity.ReactivePower or Quantity.Voltage);

    public static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Take(MostListed).Select(name => InputException.Quote(name))) + (names.Count() > MostListed ? ", ..." : "");

    private static bool Matches(FileSignal signal, string name) =>
        signal.Name.Parts.SelectMany(part => part.Split(" / ").Append(part)).Append(signal.Name.ToString()).Append((signal.Name with { Transformer = "", Variant = "" }).ToString())
            .Append(signal.Column).Any(own => own.Length > 0 && Table.Key(own) == Table.Key(name));

    private static FileSignal[] Named(MeasurementFile file, string name)
    {
        FileSignal[] found = OneVariantEach(file.File, [.. file.Signals.Where(signal => Matches(signal, name))]);
        string[] sites = [.. found.Select(signal => (signal.Name with { Transformer = "", Variant = "" }).ToString()).Distinct()];
        return sites.Length == 1 ? found
            : throw file.File.Fault(sites.Length == 0
                ? $"--series {InputException.Quote(name)} is not in the file, which has {List(file.Signals.Select(signal => signal.Name.Parts.Any() ? signal.Name.ToString() : signal.Column).Distinct())}"
                : $"--series {InputException.Quote(name)} could be any of {List(sites)}");
    }

    /// <summary>Where rows come in kinds, keeps export of settlement data and demand of network data.</summary>
    private static FileSignal[] OneVariantEach(TableFile file, FileSignal[] signals) => [.. signals.GroupBy(signal => signal.Name with { Variant = "" }).SelectMany(series =>
    {
        string[] variants = [.. series.Where(GivesPower).Select(signal => signal.Name.Variant).Distinct()];
        if (variants.Length < 2)
        {
            return series.Where(signal => variants is not [var only] || signal.Name.Variant == only || !GivesPower(signal));
        }

        string? kept = variants.FirstOrDefault(variant => Table.Key(variant) == "demand") ?? variants.FirstOrDefault(IsExport);
        file.Log.Assume(file.Path, $"of the kinds {List(variants)}, only {InputException.Quote(kept)} is read", "--series");
        return kept is null
            ? throw file.Fault($"the rows are of several kinds; choose one with --series: {List(variants)}")
            : series.Where(signal => signal.Name.Variant == kept || signal.Name.Variant.Length == 0);
    })];

    public static bool IsExport(string variant) => Table.Key(variant) is "ae" or "export" or "activeexport" or "exportmpan";
}

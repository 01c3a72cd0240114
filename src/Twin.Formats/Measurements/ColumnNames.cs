using System.Text.RegularExpressions;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>What the name of a column says about it.</summary>
internal static partial class ColumnNames
{
    /// <summary>Words that say how a thing was measured, and not which thing it was.</summary>
    private static readonly string[] Fillers = ["inst", "derived", "active", "reactive", "apparent", "real", "power", "current", "voltage", "avg", "average", "mean", "in", "value", "hh", "per", "half", "hour"];

    public static bool NamesTime(string name) => TimeWords().IsMatch(Table.Key(name));

    public static bool NamesEnd(string name) => Words(name).Any(word => word is "end" or "ending" or "ended" or "to" or "until");

    public static bool NamesStart(string name) => Words(name).Any(word => word is "start" or "starting" or "begin" or "beginning" or "from");

    public static bool NamesUtc(string name) => Words(name).Any(word => word is "utc" or "gmt");

    public static bool NamesLocal(string name) => Words(name).Any(word => word is "local" or "bst");

    /// <summary>A time at which the row was made, and not the one that it is about.</summary>
    public static bool NamesRecordKeeping(string name) => Words(name).Any(word => word is "issued" or "publish" or "published" or "created" or "updated" or "modified" or "exported");

    public static bool NamesPeriod(string name) => Table.Key(name) is "settlementperiod" or "period" or "sp" or "hh" or "halfhour" or "settperiod" or "periodid" or "hhperiod";

    public static bool NamesQuality(string name) => Words(name).Any(word => word is "quality" or "status" or "flag" or "actual" or "estimated") && UnitOf(name) is null;

    public static bool NamesUnit(string name) => Words(name) is [.., "unit" or "units" or "uom"];

    public static bool NamesKind(string name) => NamesUnit(name) || Words(name) is [.., "type" or "quantity" or "parameter" or "variable" or "direction" or "mq"];

    public static bool NamesTransformer(string name) => Words(name).Any(word => word is "transformer" or "tx");

    public static bool NamesId(string name) => NamesTransformer(name)
        || Words(name) is [.., "id" or "lclid" or "name" or "number" or "no" or "node" or "site" or "substation" or "feeder" or "circuit" or "tag" or "tagname" or "mpan" or "meter" or "signal" or "asset" or "point" or "series" or "generator"];

    public static bool NamesLoad(string name) => Words(name).Any(word => word is "value" or "demand" or "load" or "power" or "reading" or "flow");

    /// <summary>The unit that a name such as "Demand (MW)" or "Current Inst" gives; null where it gives none.</summary>
    public static Unit? UnitOf(string name)
    {
        string[] words = Words(name);
        return UnitWord(name, words) is { } word ? Unit.Find(word) : words.Contains("current") ? Unit.Find("A") : words.Contains("voltage") ? Unit.Find("kV") : null;
    }

    /// <summary>What is left of a name without its unit and fillers: "T1" of "T1 Active Power (MW)".</summary>
    public static string Subject(string name)
    {
        string[] words = Words(name);
        return string.Join(' ', words.Where(word => word != UnitWord(name, words) && !Fillers.Contains(word)));
    }

    /// <summary>The voltage that a name such as "weybridge_11kv_t1" states; of "33/11kV" it is the lower.</summary>
    public static double? KvIn(string name) => Kilovolts().Match(name) is { Success: true } found ? double.Parse(found.Groups[1].ValueSpan) : null;

    /// <summary>The number of a column such as "17", "SP17" or "kWh_17".</summary>
    public static int? PeriodNumber(string name) => NumberedPeriod().Match(name) is { Success: true } found ? int.Parse(found.Groups[1].ValueSpan) : null;

    /// <summary>A lone letter is a unit only in brackets: "Feeder A" is not in amps.</summary>
    private static string? UnitWord(string name, string[] words) => words.LastOrDefault(word =>
        Unit.Find(word) is not null && (word.Length > 1 || words.Length == 1 || name.Contains($"({word})", StringComparison.OrdinalIgnoreCase) || name.Contains($"[{word}]", StringComparison.OrdinalIgnoreCase)
            || words.Any(other => other is "power" or "current" or "voltage" or "load" or "demand") && word is "w" or "v"));

    private static string[] Words(string name) => [.. WordBreaks().Split(name).Where(word => word.Length > 0).Select(word => word.ToLowerInvariant())];

    [GeneratedRegex(@"[^\p{L}\p{N}]+|(?<=\p{Ll}{2})(?=\p{Lu}|k[WV])")]
    private static partial Regex WordBreaks();

    [GeneratedRegex("time|date|stamp|^ts$|^day$|^start|^from$|^utc$|^epoch|^unix|datum|zeit")]
    private static partial Regex TimeWords();

    [GeneratedRegex(@"(?<![0-9.])([0-9]{1,3}(?:\.[0-9])?) ?kv(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Kilovolts();

    [GeneratedRegex(@"^(?:hh|sp|p|period|settlement ?period|kwh|mwh|kw|mw)?[ _-]?0?([0-9]{1,2})(?:[ _]*\(?[km]wh?\)?)?$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberedPeriod();
}

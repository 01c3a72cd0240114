using System.Collections.Frozen;

namespace Twin.Formats;

/// <summary>The words with which historians and meter systems say that a value is bad or only estimated.</summary>
internal static class HistorianStates
{
    private static readonly string[] Beginnings =
    [
        "bad", "iotimeout", "timeout", "scanoff", "scantimeout", "shutdown", "ptcreated", "nodata", "nogooddata", "nosample", "noresult", "novalue", "commfail",
        "commsfail", "calcfailed", "calcoff", "configure", "intfshut", "overrange", "underrange", "outofrange", "outofserv", "notconnect", "unitdown", "arcoffline",
        "offline", "fail", "error", "invalid", "missing", "questionable", "suspect", "stale", "uncertain", "unknown", "tagnotfound", "settobad",
    ];

    private static readonly FrozenSet<string> Estimates = FrozenSet.Create("e", "est", "estimate", "estimated", "substituted");

    /// <summary>For a cell that stands where a number should. Spreadsheets' errors, such as #DIV/0!, count too.</summary>
    public static bool IsState(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || !(char.IsLetter(cell[0]) || cell[0] is '#' or '['))
        {
            return false;
        }

        string key = Table.Key(cell.ToString()).TrimStart("0123456789".ToCharArray());
        return cell[0] == '#' || Beginnings.Any(word => key.StartsWith(word, StringComparison.Ordinal));
    }

    public static bool IsEstimate(string quality) => Estimates.Contains(Table.Key(quality));
}

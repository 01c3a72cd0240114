namespace Twin.Models;

/// <summary>A region's parts at the sizes of one pathway and year.</summary>
/// <param name="Sizes">Peak MW of demand, MW of capacity, and GWh a year of heat pumps and EVs beyond those already in the demand.</param>
internal sealed record NeedScenario(string Pathway, int Year, IReadOnlyDictionary<NeedPart, double> Sizes, string[] Notes)
{
    public const string Today = "Today";

    /// <summary>A region with this share of the national peak is taken to be the nation.</summary>
    private const double NationalShare = 0.5;

    /// <summary>The pathways and years asked for, as the tables spell them, with the last year of the first pathway first.</summary>
    /// <exception cref="InputException">One is unknown.</exception>
    public static (string Pathway, int Year)[] Chosen(NeedRequest request, FutureSize[] futures)
    {
        string[] known = [.. futures.Select(size => size.Pathway).Distinct().Order(StringComparer.Ordinal)];
        static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();
        IEnumerable<string> Named(string name) => known.Length == 0 ? throw new InputException($"the pathway {InputException.Quote(name)} is unknown, since no scenario tables were given")
            : known.FirstOrDefault(one => Key(one) == Key(name)) is { } found ? [found]
            : Key(name) == "ALL" ? known
            : throw new InputException($"the pathway {InputException.Quote(name)} is unknown; the tables have {string.Join(", ", known)}");

        (string, int)[] chosen = [.. request.Pathways.SelectMany(Named).Distinct().SelectMany(pathway =>
        {
            int[] years = YearsOf([.. futures.Where(size => size.Pathway == pathway)]);
            return request.Years.Distinct().OrderDescending().Select(year => years.Contains(year) ? (pathway, year) : throw new InputException($"the pathway '{pathway}' has no year {year}; it has {StudyYears.Listed(years)}"));
        })];
        return chosen.Length > NeedRequest.MostScenarios ? throw new InputException($"that is {chosen.Length} pathway-years, over the limit of {NeedRequest.MostScenarios}") : chosen;
    }

    /// <summary>In order: those that all of a national pathway's parts have, or any of a node's own.</summary>
    public static int[] YearsOf(FutureSize[] pathway) => [.. pathway.GroupBy(size => size.Year, size => size.Part)
        .Where(year => pathway.Any(size => size.IsLocal) || !pathway.Select(size => size.Part).Except(year).Any()).Select(year => year.Key).Order()];

    public static NeedScenario Unchanged(NeedRegion region, int year, string name = Today) => new(name, year, region.Parts.ToDictionary(part => part.Part, part => part.Size), []);

    /// <summary>
    /// Demand grows as the peak without heat pumps and EVs does, and only the growth of those two is added, since today's are in
    /// the readings. The nation takes the table's capacities; a node within it grows its own in proportion.
    /// </summary>
    /// <exception cref="InputException">A node's own table sizes a part that the node does not have.</exception>
    public static NeedScenario Of(NeedRegion region, FutureSize[] futures, string pathway, int year, int trendYear, double? givenShare)
    {
        ILookup<NeedPart, FutureSize> table = futures.Where(size => size.Pathway == pathway).ToLookup(size => size.Part);
        double Now(NeedPart part) => table[part].MinBy(size => Math.Abs(size.Year - trendYear))?.Value ?? double.NaN;
        Dictionary<NeedPart, double> sizes = region.Parts.ToDictionary(part => part.Part, part => part.Size);
        double peakShare = Math.Max(0, region.Demand?.Size ?? 0) / Now(NeedPart.Demand);
        bool isNation = peakShare >= NationalShare;
        double share = givenShare ?? (isNation ? 1 : peakShare);
        List<string> notes = [], lacking = [];
        foreach (NeedPart part in Enum.GetValues<NeedPart>())
        {
            bool isDevice = part >= NeedPart.HeatPumps, has = isDevice ? region.Demand is not null : sizes.ContainsKey(part);
            if (table[part].FirstOrDefault(size => size.Year == year) is not { } then)
            {
                notes.AddRange(has ? [$"{pathway} gives nothing for {part.Name()}, which stays as it is today."] : []);
            }
            else if (!has && then is { IsLocal: true, Value: > 0 })
            {
                throw new InputException($"the pathway '{pathway}' sizes {part.Name()}, of which {region.Name} has no history to learn from; it has {string.Join(", ", region.Parts.Select(one => one.Part.Name()))}");
            }
            else if (!has)
            {
                lacking.AddRange(then.IsLocal ? [] : [part.Name().Replace('_', ' ')]);
            }
            else
            {
                sizes[part] = then.IsLocal || (isNation && part.IsGeneration()) ? then.Value
                    : isDevice ? double.MaxNumber(0, share * (then.Value - Now(part)))
                    : Now(part) > 0 ? sizes[part] * then.Value / Now(part) : sizes[part];
            }
        }

        notes.AddRange(lacking.Count > 0 ? [$"{region.Name} has no {string.Join(" or ", lacking)} today, so it is given none."] : []);
        notes.AddRange(share < 1 && !table.SelectMany(part => part).Any(size => size.IsLocal) ? [$"{region.Name} takes {share:0.####%} of the nation's new heat pumps and EVs."] : []);
        return new NeedScenario(pathway, year, sizes, [.. notes]);
    }
}

namespace Twin.Models;

/// <summary>Finds the years that every part of a study has.</summary>
internal static class StudyYears
{
    /// <exception cref="InputException">There is none. It names the part and what it has.</exception>
    public static (int[] Observed, int[] Weather) Of(NeedRegion[] regions)
    {
        (string Name, PartHistory History)[] parts = [.. regions.SelectMany(region => region.Parts.Select(part => ($"{part.Part.Name()} at {region.Name}", part.History)))];
        foreach ((string name, PartHistory history) in parts)
        {
            if (NeedCalendar.CoveredYears(history.Values).Length == 0)
            {
                throw new InputException(
                    $"too little history: rescaling needs {NeedCalendar.LeastCover:0%} of a year from October to September, and {name} has {Extent(history.Values)}; an observed study needs only one day");
            }

            if (history.ObservedYears.Length == 0)
            {
                string[] held = [.. WeatherVariables.All.Where(variable => history.Weather.Mean[variable].CountKnown() > 0).Select(variable => $"{variable.Column()} for {Extent(history.Weather.Mean[variable])}")];
                throw new InputException(
                    $"missing weather: {name} needs {history.Needed.Column()} through one of its years {Listed(NeedCalendar.CoveredYears(history.Values))}; its sites have {string.Join(", ", held.DefaultIfEmpty("no weather"))}");
            }
        }

        int[] Common(Func<PartHistory, int[]> years) => parts.Select(part => years(part.History)).Aggregate((common, own) => [.. common.Intersect(own)]);
        return Common(history => history.ObservedYears) is [_, ..] observed ? (observed, Common(history => history.WeatherYears))
            : throw new InputException($"too little history: the parts have no observed year in common: {string.Join("; ", parts.Select(part => $"{part.Name} has {Listed(part.History.ObservedYears)}"))}");
    }

    public static string Listed(int[] years) => years.Length > 2 && years[^1] - years[0] == years.Length - 1 ? $"{years[0]} to {years[^1]}" : string.Join(", ", years);

    private static string Extent(Series series) => series.CountKnown() == 0 ? "no values" : $"{series.CountKnown() / HalfHour.PerDay:N0} days from {series.KnownRange()}";
}

namespace Twin.Models;

/// <summary>Each part's share of a region's demand less generation.</summary>
/// <param name="fits">From that of the region's first part on.</param>
/// <param name="loadsPerGwh">Of each kind of device, by weather year.</param>
internal sealed class RegionFlows(NeedRegion region, PartFit[] fits, Dictionary<NeedPart, Dictionary<int, Series>> loadsPerGwh)
{
    /// <param name="run">The years to rescale from and to. Null gives the parts as they were observed.</param>
    public Dictionary<NeedPart, Series> Of(NeedScenario scenario, (int Observed, int Weather)? run) => run is not { } years
        ? region.Parts.ToDictionary(part => part.Part, part => part.Part.IsGeneration() ? part.Mw.Map(mw => -mw) : part.Mw)
        : region.Parts.Zip(fits, (part, fit) => (part.Part, fit.Rescale(years.Observed, years.Weather, Scale(part, scenario))))
            .Concat(loadsPerGwh.Select(load => (load.Key, Times(load.Value[years.Weather], scenario.Sizes.GetValueOrDefault(load.Key)))))
            .ToDictionary();

    private static Series Times(Series perGwh, double gwh) => perGwh.Map(mw => gwh * mw);

    private static double Scale(RegionPart part, NeedScenario scenario) => part.Part.IsGeneration() ? -scenario.Sizes[part.Part] : part.Size > 0 ? scenario.Sizes[part.Part] / part.Size : 1;
}

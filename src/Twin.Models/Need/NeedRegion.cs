namespace Twin.Models;

/// <param name="Mw">As observed, with curtailment added back.</param>
/// <param name="Size">Today's: the peak of demand, or the capacity of generation, in MW.</param>
internal sealed record RegionPart(PartHistory History, Series Mw, double Size)
{
    public NeedPart Part => History.Part;
}

/// <summary>A place's past, split into its inflexible parts.</summary>
/// <param name="ResidualMw">Underlying demand less wind, solar and hydro. It is known wherever the net flow is, even if a part is not.</param>
internal sealed record NeedRegion(string Name, RegionPart[] Parts, Series ResidualMw, string[] Notes)
{
    public RegionPart? Demand => Parts.FirstOrDefault(part => part.Part == NeedPart.Demand);

    /// <summary>A region known only by its demand and its wind, whose highest output stands for its capacity.</summary>
    public static NeedRegion Of(string name, Series demandMw, Series windMw, NeedRegion neighbour)
    {
        RegionPart lender = neighbour.Demand ?? neighbour.Parts[0];
        PartWeather weather = lender.History.Weather with { Across = [] };
        double capacity = Sample.Known(windMw.Values).DefaultIfEmpty().Max();
        RegionPart[] wind = capacity > 0 ? [new(new PartHistory(NeedPart.Wind, windMw.Map(mw => Math.Max(0, mw) / capacity), weather, null), windMw, capacity)] : [];
        return new NeedRegion(
            name,
            [DemandPart(demandMw, weather, lender.History.Place), .. wind],
            Series.From(demandMw.Range, time => demandMw[time] - (capacity > 0 ? windMw[time] : 0)),
            [$"{name} takes the weather and the calendar of {neighbour.Name}."]);
    }

    /// <summary>Its peak is the last year's, outliers aside.</summary>
    public static RegionPart DemandPart(Series mw, PartWeather weather, GeoPoint? place)
    {
        mw = mw.Slice(mw.KnownRange());
        return new RegionPart(new PartHistory(NeedPart.Demand, mw, weather, place), mw, Sample.Quantile(Sample.Sorted(mw.Within(new(mw.Range.End.PlusDays(-365), mw.Range.End)).Values), 0.9995));
    }
}

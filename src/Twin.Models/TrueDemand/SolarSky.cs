namespace Twin.Models;

/// <summary>The sun and irradiance over a site, and what typical panels make of them, by half-hour.</summary>
internal sealed class SolarSky
{
    private readonly bool placed;
    private readonly int aheadOfUtc;

    public SolarSky(HalfHourRange range, Series irradiance, GeoPoint? location, LocalCalendar calendar)
    {
        GeoPoint place = location ?? GeneratorFeatures.PlaceByZone(calendar);
        (Range, placed, aheadOfUtc) = (range, location is not null, (int)Math.Round(place.Lon / 360 * HalfHour.PerDay));
        Heights = Sun.Heights(place, range);
        Kilowatts = irradiance.Slice(range).Map(watts => Math.Max(0, watts) / 1000).Values.ToArray();
        PanelShares = [.. Heights.Select((height, row) => IsNight(row) ? 0 : DefaultOutput.Solar(height, Kilowatts[row]))];
    }

    public HalfHourRange Range { get; }

    /// <summary>The sine of the sun's elevation.</summary>
    public double[] Heights { get; }

    /// <summary>Irradiance in kW/m²; NaN where it is missing.</summary>
    public double[] Kilowatts { get; }

    /// <summary>Output as a share of capacity, under a typical sky where irradiance is missing.</summary>
    public double[] PanelShares { get; }

    public bool HasDaylightGaps => Enumerable.Range(0, Range.Length).Any(IsUnknownDaylight);

    /// <summary>Where the place is a guess, irradiance overrules the sun.</summary>
    public bool IsNight(int row) => placed || double.IsNaN(Kilowatts[row]) ? Heights[row] < GeneratorFeatures.NightBelow : Kilowatts[row] <= 0;

    public bool IsUnknownDaylight(int row) => double.IsNaN(Kilowatts[row]) && !IsNight(row);

    /// <summary>A day that runs from one solar midnight to the next, so that its daylight is never split.</summary>
    public int DayOf(int row) => (Range.Start + row + aheadOfUtc).UtcDay;
}

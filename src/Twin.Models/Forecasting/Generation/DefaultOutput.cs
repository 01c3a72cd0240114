using static Twin.Models.GeneratorFeatures;

namespace Twin.Models;

/// <summary>The output of a typical generator, as a share of its capacity, for one that has no readings to learn from.</summary>
internal static class DefaultOutput
{
    /// <summary>What a fleet of panels exports at best, after heat, inverters and mixed orientations.</summary>
    public const double SolarPeak = 0.77;

    private const double PeakIrradiance = 0.9, TypicalClearness = 0.55, LargestTiltGain = 2;
    private const double CutInMs = 3, RatedMs = 12, CutOutMs = 25, WindLoadFactor = 0.27, OtherLoadFactor = 0.4;

    /// <summary>From 10 m, where weather is given, to a hub at 80 m by the one-seventh power law.</summary>
    private const double HubSpeedUp = 1.346;

    // Round planning figures. The first word that the fuel contains decides.
    private static readonly (string Word, double LoadFactor)[] LoadFactors =
    [
        ("batter", 0), ("storage", 0), ("diesel", 0.02), ("oil", 0.02), ("nuclear", 0.75), ("hydro", 0.35), ("landfill", 0.5),
        ("sewage", 0.45), ("bio", 0.6), ("anaerobic", 0.6), ("waste", 0.6), ("chp", 0.5), ("gas", 0.3),
    ];

    /// <summary>The node's own load factor replaces solar's peak and any other fuel's mean. Wind's curve is scaled to it, up to capacity.</summary>
    public static double[] LoadFactorsOf(Node generator, GeneratorFeatures features)
    {
        double solarPeak = generator.LoadFactor ?? SolarPeak, windMean = generator.LoadFactor ?? WindLoadFactor;
        double steady = generator.LoadFactor ?? LoadFactors
            .Where(known => generator.Fuel?.Contains(known.Word, StringComparison.OrdinalIgnoreCase) == true)
            .Select(known => known.LoadFactor)
            .FirstOrDefault(OtherLoadFactor);
        return [.. Enumerable.Range(0, features.Range.Length).Select(row => features.Fuel switch
        {
            FuelClass.Solar => Solar(features.Columns[SunHeight][row], features.Columns[Drive][row], solarPeak),
            FuelClass.Wind => features.LacksDrive(row) ? windMean : Math.Min(1, windMean / WindLoadFactor * Wind(features.Columns[Drive][row])),
            _ => steady,
        })];
    }

    /// <summary>Tilted panels gain on the horizontal when the sun is low and the sky clear.</summary>
    /// <param name="kilowatts">Irradiance in kW/m². NaN takes a typical sky.</param>
    public static double Solar(double sunHeight, double kilowatts, double peak = SolarPeak)
    {
        double clear = Sun.ClearSky(sunHeight) / 1000;
        kilowatts = double.IsNaN(kilowatts) ? TypicalClearness * clear : kilowatts;
        double direct = clear > 0 ? Math.Clamp((kilowatts / clear) - 0.3, 0, 0.7) : 0;
        double gain = direct > 0 ? Math.Min(LargestTiltGain, 0.8 + (0.2 / sunHeight)) : 1;
        return peak * Math.Min(1, kilowatts * double.Lerp(1, gain, direct) / PeakIrradiance);
    }

    private static double Wind(double speedMs)
    {
        double atHub = HubSpeedUp * speedMs;
        return atHub >= CutOutMs ? 0 : Math.Clamp((Math.Pow(atHub, 3) - Math.Pow(CutInMs, 3)) / (Math.Pow(RatedMs, 3) - Math.Pow(CutInMs, 3)), 0, 1);
    }
}

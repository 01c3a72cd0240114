namespace Twin.Models;

/// <param name="CapacityMw">Of typical panels, which peak at 77% of it. Zero where none was found.</param>
/// <param name="StandardErrorMw">Always finite; zero where the data allowed no estimate.</param>
/// <param name="OutputMw">Over the demand's range, without gaps. Zero where none was found.</param>
/// <param name="Basis">What the estimate rests on, or why there is none, for the user.</param>
internal sealed record HiddenSolarEstimate(bool Found, double CapacityMw, double StandardErrorMw, Series OutputMw, string Basis);

/// <summary>Estimates solar generation that no file lists, from the mark that it leaves on the net flow.</summary>
internal static class HiddenSolar
{
    public const int FewestDays = 14;

    /// <summary>The share of mean demand that full sun is assumed able to remove with no panels at all, in ways that mimic them.</summary>
    private const double MimicShare = 0.1;

    private const double StandardErrorsToFind = 3, SmallestMw = 0.001;

    /// <param name="demand">Net flow plus all listed generation; NaN where flagged.</param>
    /// <param name="irradiance">W/m². May be empty or have gaps.</param>
    public static HiddenSolarEstimate Estimate(Series demand, Series irradiance, GeoPoint? location, LocalCalendar calendar)
    {
        var sky = new SolarSky(demand.Range, irradiance, location, calendar);
        string placing = location is null ? " The sun is placed by the time zone, for want of a location." : "";
        double mimicMw = MimicShare * Sample.MeanAbsolute(demand.Values) / DefaultOutput.SolarPeak;
        HiddenSolarEstimate None(double errorMw, string why) => new(false, 0, errorMw, Series.Constant(demand.Range, 0), why + placing);

        if (SunshineResponse.Fit(demand, sky, calendar) is { } response)
        {
            double errorMw = double.Hypot(response.StandardErrorMw, mimicMw);
            string evidence = $"Over {response.Days} days the flow follows irradiance as {Math.Max(0, response.CapacityMw):0.00} MW of panels would";
            string filling = sky.HasDaylightGaps ? " A typical sky stands in where irradiance is missing." : "";
            return response.CapacityMw > Math.Max(SmallestMw, mimicMw + (StandardErrorsToFind * response.StandardErrorMw))
                ? new(true, response.CapacityMw, errorMw, Output(sky, response.CapacityMw), $"{evidence}, after allowing for lighting and heating.{filling}{placing}")
                : None(errorMw, $"{evidence}, which chance or the sun's effect on real demand could explain.");
        }

        if (MiddayDip.Measure(demand, sky) is not { } dip)
        {
            return None(0, $"There are too few readings to tell: it takes {FewestDays} days with both night and daylight, and a high sun if there is no irradiance.");
        }

        const string Lacking = "With too little irradiance to compare, only a midday flow below the night's minimum can show solar";
        return dip.CapacityMw > Math.Max(SmallestMw, mimicMw + (StandardErrorsToFind * dip.StandardErrorMw))
            ? new(true, dip.CapacityMw, double.Hypot(dip.StandardErrorMw, mimicMw), Output(sky, dip.CapacityMw),
                $"{Lacking}. Over {dip.Days} days the deepest dips need {dip.CapacityMw:0.00} MW of panels, and there may be more. Output assumes a typical sky.{placing}")
            : None(0, $"{Lacking}, and there is no clear dip. Smaller amounts would not be seen.");
    }

    private static Series Output(SolarSky sky, double capacityMw) => new(sky.Range.Start, Array.ConvertAll(sky.PanelShares, share => capacityMw * share));
}

/// <summary>The capacity that some days' readings point to, with its sampling error.</summary>
internal sealed record SolarEvidence(double CapacityMw, double StandardErrorMw, int Days);

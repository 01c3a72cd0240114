namespace Twin.Host;

/// <summary>How the domain's values appear in JSON.</summary>
internal static class Wire
{
    /// <summary>Rounded to the milliwatt, which hides the noise of binary sums. Missing is null.</summary>
    public static double? Mw(double value) => double.IsFinite(value) ? Math.Round(value, 9) + 0 : null;

    /// <summary>The mean MW of a half-hour's kWh.</summary>
    public static double? MwOf(double kwh) => Mw(kwh / Energy.KwhPerMw);

    public static double? Chance(double value) => OrNull(Math.Round(value, 6));

    public static double? OrNull(double value) => double.IsFinite(value) ? value : null;

    public static Dictionary<string, double?> Bands(Quantiles bands, HalfHour time) => Quantiles.Names.Index().ToDictionary(level => level.Item, level => Mw(bands[level.Index][time]));

    public static DateTime Time(HalfHour time) => time.Start.UtcDateTime;

    public static DateTime? Time(HalfHour? time) => time?.Start.UtcDateTime;

    public static string[] Flags(Quality flags, double net) => [.. EnumNames.OfFlags(flags & ~Quality.Measured), .. double.IsNaN(net) ? ["missing"] : Array.Empty<string>()];
}

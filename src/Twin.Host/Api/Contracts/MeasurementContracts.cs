namespace Twin.Host;

/// <summary>One half-hour from a node's meter.</summary>
/// <param name="Time">The start of the half-hour, in ISO 8601. Without an offset it is UTC.</param>
/// <param name="Mw">Net flow into a network node, or export from a generator.</param>
/// <param name="CapacityMw">A generator's capacity at the time.</param>
internal sealed record ReadingBody(string? Node = null, string? Time = null, double? Mw = null, double? Mvar = null, double? CapacityMw = null)
{
    public static ReadingBody From(string node, Reading reading) =>
        new(node, reading.Time.ToString(), reading.Mw, Wire.OrNull(reading.Mvar), Wire.OrNull(reading.CapacityMw));

    public Reading ToReading() => Reading.Checked(HalfHour.Parse(Time ?? throw Problems.Missing("time")), Mw ?? throw Problems.Missing("mw"), Mvar, CapacityMw);
}

/// <summary>How many half-hourly readings were new, replaced another value, or were already stored.</summary>
internal sealed record ReadingsReply(int Added, int Revised, int Unchanged, IReadOnlyList<string> Warnings)
{
    public static ReadingsReply From(IngestCounts counts, IEnumerable<string?> warnings) => new(counts.Added, counts.Revised, counts.Unchanged, [.. warnings.OfType<string>()]);

    public IngestCounts ToCounts() => new(Added, Revised, Unchanged, WantsForecast: false);
}

/// <summary>Weather at one site and time. Irradiance and precipitation cover the interval that starts then.</summary>
/// <param name="Issued">When the forecast was made. Left out, the weather is observed.</param>
/// <param name="Member">The ensemble member, if any.</param>
internal sealed record WeatherBody(
    string? Site = null,
    string? Time = null,
    string? Issued = null,
    int? Member = null,
    double? TemperatureC = null,
    double? IrradianceWm2 = null,
    double? WindMs = null,
    double? WindDirectionDeg = null,
    double? PrecipitationMm = null,
    double? CloudPct = null)
{
    public static IEnumerable<WeatherBody> From(WeatherRun run)
    {
        for (HalfHour time = run.Samples.Range.Start; time < run.Samples.Range.End; time++)
        {
            double?[] v = [.. WeatherVariables.All.Select(variable => Wire.OrNull(run.Samples[variable][time]))];
            if (v.Any(value => value is not null))
            {
                yield return new WeatherBody(run.Site, time.ToString(), run.Issued?.ToString(), run.Member, v[0], v[1], v[2], v[3], v[4], v[5]);
            }
        }
    }

    public WeatherRow ToRow()
    {
        double?[] values = [TemperatureC, IrradianceWm2, WindMs, WindDirectionDeg, PrecipitationMm, CloudPct];
        return values.All(value => value is null)
            ? throw new InputException("it has none of temperatureC, irradianceWm2, windMs, windDirectionDeg, precipitationMm and cloudPct")
            : WeatherRow.Checked(
                Site ?? throw Problems.Missing("site"), HalfHour.Parse(Time ?? throw Problems.Missing("time")), Issued is null ? null : RouteValues.Time("issued", Issued), Member, values);
    }
}

/// <param name="Changed">False where all of it was already stored.</param>
internal sealed record WeatherReply(bool Changed);

/// <param name="RemainderMw">At a metered node with children, the net flow that they do not explain.</param>
/// <param name="Flags">How the values differ from a plain reading; see the page on signs, units and time.</param>
internal sealed record ObservationPoint(DateTime Time, double? NetMw, double? UnderlyingMw, double? GenerationMw, double? RemainderMw, IReadOnlyList<string> Flags)
{
    public static ObservationPoint From(HalfHour time, Observation point) =>
        new(Wire.Time(time), Wire.Mw(point.Net), Wire.Mw(point.Underlying), Wire.Mw(point.Generation), Wire.Mw(point.Remainder), [.. Wire.Flags(point.Flags, point.Net), .. point.Fault == Fault.None ? [] : new[] { EnumNames.Of(point.Fault) }]);
}

internal sealed record ObservationsReply(string Node, IReadOnlyList<ObservationPoint> Points) : ITabular
{
    IEnumerable<object> ITabular.Rows => Points;
}

/// <param name="Earlier">The values that this one replaced, oldest first.</param>
internal sealed record RawReading(DateTime Time, double Mw, double? Mvar, double? CapacityMw, IReadOnlyList<EarlierReading> Earlier);

internal sealed record EarlierReading(double Mw, double? Mvar, double? CapacityMw, DateTime ReplacedAt);

internal sealed record RawReadingsReply(string Node, IReadOnlyList<RawReading> Points) : ITabular
{
    IEnumerable<object> ITabular.Rows => Points;
}

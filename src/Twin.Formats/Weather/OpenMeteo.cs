using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>Open-Meteo's hourly forecasts, ensembles and archive, in whatever units and time zone they were asked for.</summary>
internal static partial class OpenMeteo
{
    /// <summary>What to ask for. The ensemble has no total radiation, so its two parts are added up.</summary>
    public const string SingleRunVariables = $"{Common},shortwave_radiation", EnsembleVariables = $"{Common},direct_radiation,diffuse_radiation";

    private const string Common = "temperature_2m,wind_speed_10m,wind_direction_10m,precipitation,cloud_cover";

    public static bool Recognises(JsonElement root) => Places(root).Any(place => place.Field("utc_offset_seconds") is not null);

    /// <returns>One for each location.</returns>
    public static List<PlacedWeather> Read(JsonElement root) => [.. Places(root).Select(ReadPlace)];

    private static JsonElement[] Places(JsonElement root) => root.ValueKind == JsonValueKind.Array ? root.AsList("the reply") : [root];

    private static PlacedWeather ReadPlace(JsonElement place)
    {
        JsonElement hourly = place.Field("hourly") ?? throw new InputException("it has no hourly values");
        double offset = place.OptionalNumber("utc_offset_seconds") is var seconds && !(Math.Abs(seconds ?? 0) > 86_400) ? seconds ?? 0 : throw new InputException("utc_offset_seconds is over a day");
        HalfHour[] stamps = Array.ConvertAll(hourly.List("time"), time => HalfHour.StartingAt(
            time.TryNumber() is { } unix ? DateTimeOffset.UnixEpoch.AddSeconds(Math.Clamp(unix, -1, 1e10)) : IsoTime.Parse(time.ToString()).AddSeconds(-offset)));

        // With several models in a reply, the first stands.
        Dictionary<(string Name, int Member), double?[]> series = [];
        foreach ((JsonProperty field, Match name) in hourly.EnumerateObject().Select(field => (field, SeriesName().Match(field.Name))).Where(one => one.Item2.Success))
        {
            Func<double, double> convert = Conversion(field.Name, place.Field("hourly_units")?.OptionalText(field.Name));
            series.TryAdd(
                (name.Groups["name"].Value, name.Groups["member"].Success ? int.Parse(name.Groups["member"].Value, CultureInfo.InvariantCulture) : 0),
                Array.ConvertAll(field.Value.AsList(field.Name), value => value.AsNumber(field.Name) is { } number ? convert(number) : (double?)null));
        }

        int[] members = [.. series.Keys.Select(key => key.Member).Distinct()];
        return series.Count == 0 ? throw new InputException($"it has none of {SingleRunVariables}") : new PlacedWeather(null, new GeoPoint(place.Number("latitude"), place.Number("longitude")), null, [
            .. from member in members
               from variable in WeatherVariables.All
               let values = Values(variable, name => series.GetValueOrDefault((name, member)))
               where values is not null
               select WeatherColumn.Hourly(variable, members is [0] ? null : member, stamps, values)]);
    }

    private static double?[]? Values(WeatherVariable variable, Func<string, double?[]?> named) => variable switch
    {
        WeatherVariable.Temperature => named("temperature_2m"),
        WeatherVariable.Irradiance => named("shortwave_radiation") ?? (named("direct_radiation") is { } direct && named("diffuse_radiation") is { } diffuse ? [.. direct.Zip(diffuse, (a, b) => a + b)] : null),
        WeatherVariable.WindSpeed => named("wind_speed_10m") ?? named("windspeed_10m"),
        WeatherVariable.WindDirection => named("wind_direction_10m") ?? named("winddirection_10m"),
        WeatherVariable.Precipitation => named("precipitation"),
        _ => named("cloud_cover") ?? named("cloudcover"),
    };

    private static Func<double, double> Conversion(string name, string? unit) => unit switch
    {
        "°F" => value => (value - 32) / 1.8,
        "km/h" => value => value / 3.6,
        "mp/h" or "mph" => value => value * 0.44704,
        "kn" => value => value * 1852 / 3600,
        "inch" => value => value * 25.4,
        "°C" or "m/s" or "mm" or "W/m²" or "°" or "%" or "undefined" => value => value,
        _ => throw new InputException(unit is null ? $"hourly_units does not give the unit of {name}" : $"{name} is in {InputException.Quote(unit)}, which is not a known unit"),
    };

    /// <summary>A member's number and a model's name may follow. The other endings name different quantities.</summary>
    [GeneratedRegex("^(?<name>temperature_2m|(shortwave|direct|diffuse)_radiation|wind_?(speed|direction)_10m|precipitation|cloud_?cover)(_member(?<member>[0-9]{1,3}))?(?!_(instant|probability|low|mid|high|min|max|spread|previous|2m))(_[a-z0-9_]+)?$")]
    private static partial Regex SeriesName();
}

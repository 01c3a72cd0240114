using System.Security.Cryptography;

namespace Twin.Models;

/// <summary>All that one part's model learns from.</summary>
/// <param name="Values">Demand in MW, or generation as a share of capacity.</param>
internal sealed record PartHistory(NeedPart Part, Series Values, PartWeather Weather, GeoPoint? Place)
{
    /// <summary>Part of every fingerprint. Raise it when the models change, so that no kept fit is taken for a new one.</summary>
    private const int MethodVersion = 2;

    /// <summary>Hydro does without rain, on the season alone; every other part needs its driving variable.</summary>
    public WeatherVariable Needed => Part == NeedPart.Hydro && NeedCalendar.CoveredYears(Weather.Mean[WeatherVariable.Precipitation]).Length == 0
        ? WeatherVariable.Temperature
        : PartWeather.DriverOf(Part);

    public int[] WeatherYears => NeedCalendar.CoveredYears(Weather.Mean[Needed]);

    public int[] ObservedYears => [.. NeedCalendar.CoveredYears(Values).Intersect(WeatherYears)];

    /// <summary>The same for any two orders that would give the same fit.</summary>
    public static string Fingerprint(byte[] packed, int trendYear, LocalCalendar calendar) => Convert.ToHexStringLower(SHA256.HashData(
        [.. SHA256.HashData(packed), .. System.Text.Encoding.UTF8.GetBytes($"{MethodVersion} {trendYear} {LightGbm.IsAvailable} {calendar.Key}")]))[..32];

    public static PartHistory Unpack(byte[] packed)
    {
        using var reader = new BinaryReader(new MemoryStream(packed));
        (NeedPart part, GeoPoint? place) = ((NeedPart)reader.ReadByte(), reader.ReadArray<double>() is [var lat, var lon] ? new GeoPoint(lat, lon) : (GeoPoint?)null);
        Series[] series = reader.ReadList(() => ReadSeries(reader));
        return new PartHistory(part, series[0], new PartWeather(new WeatherFrame(variable => series[1 + (int)variable]), series[(1 + WeatherVariables.All.Count)..]), place);
    }

    public static Series ReadSeries(BinaryReader reader) => new(new HalfHour(reader.ReadInt32()), reader.ReadArray<double>());

    public static void WriteSeries(BinaryWriter writer, Series series)
    {
        writer.Write(series.Start.Index);
        writer.WriteArray(series.Values);
    }

    public byte[] Pack()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write((byte)Part);
        writer.WriteArray<double>(Place is { } place ? [place.Lat, place.Lon] : []);
        Series[] all = [Values, .. WeatherVariables.All.Select(variable => Weather.Mean[variable]), .. Weather.Across];
        writer.WriteList(all, series => WriteSeries(writer, series));
        return bytes.ToArray();
    }
}

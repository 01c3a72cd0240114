using System.Globalization;
using System.IO.Compression;
using System.Xml;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>The Deutscher Wetterdienst's MOSMIX forecasts, as a KMZ archive or the KML inside it.</summary>
internal static class Mosmix
{
    private static readonly Dictionary<string, (WeatherVariable Variable, Func<double, double> Convert)> Elements = new()
    {
        ["TTT"] = (WeatherVariable.Temperature, kelvin => kelvin - 273.15),
        ["Rad1h"] = (WeatherVariable.Irradiance, kilojoules => kilojoules / 3.6),
        ["FF"] = (WeatherVariable.WindSpeed, speed => speed),
        ["DD"] = (WeatherVariable.WindDirection, degrees => degrees),
        ["RR1c"] = (WeatherVariable.Precipitation, mm => mm),
        ["N"] = (WeatherVariable.Cloud, percent => percent),
    };

    /// <summary>An archive is known by the name of its first entry, so that one that is cut off is still known.</summary>
    public static bool Recognises(string path) => InputFile.Head(path, 600) is var head
        && (head is [(byte)'P', (byte)'K', 3, 4, ..] ? head.AsSpan(0, Math.Min(head.Length, 160)).IndexOf(".kml"u8) >= 0 : head.AsSpan().IndexOf("pointforecast_dwd_extension"u8) >= 0);

    /// <exception cref="FileException">Names the file and the cause.</exception>
    public static List<PlacedWeather> Read(string path)
    {
        using Stream file = InputFile.Head(path, 2) is [(byte)'P', (byte)'K'] ? InputFile.OpenSeekable(path) : InputFile.Open(path);
        return Read(file, path);
    }

    /// <param name="name">What to call it in a refusal.</param>
    /// <exception cref="FileException">Names it and the cause.</exception>
    public static List<PlacedWeather> Read(Stream source, string name) => InputFile.Guarded(name, "a MOSMIX forecast", () =>
    {
        try
        {
            bool isArchive = source.CanSeek && source.ReadByte() == 'P';
            _ = source.CanSeek ? source.Position = 0 : 0;
            using ZipArchive? archive = isArchive ? new ZipArchive(source) : null;
            ZipArchiveEntry? entry = archive?.Entries.FirstOrDefault(entry => entry.Name.EndsWith(".kml", StringComparison.OrdinalIgnoreCase) && !entry.Name.StartsWith('.'));
            InputFile.CheckExpansion(name, entry?.CompressedLength ?? 0, entry?.Length ?? 0);
            return ReadKml(archive is null ? source : entry?.Open() ?? throw new InputException("the archive holds no KML file"));
        }
        catch (InputException e) when (e is not FileException)
        {
            throw new FileException($"{name}: {e.Message}", e);
        }
    });

    private static List<PlacedWeather> ReadKml(Stream kml)
    {
        using var xml = XmlReader.Create(kml, new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, IgnoreWhitespace = true });
        (List<PlacedWeather> stations, List<HalfHour> steps, List<WeatherColumn> columns) = ([], [], []);
        (DateTimeOffset? issued, string? station, string undefined, string parent, string element) = (null, null, "-", "", "");
        while (xml.Read())
        {
            (parent, element) = xml.Depth > Limits.Nesting ? throw new InputException($"the XML is nested over {Limits.Nesting} deep")
                : xml.NodeType != XmlNodeType.Element ? (parent, element)
                : (xml.LocalName, xml.LocalName == "Forecast" ? xml.GetAttribute("elementName", xml.NamespaceURI) ?? "" : element);
            switch (xml.NodeType == XmlNodeType.Text ? parent : "")
            {
                case "IssueTime":
                    issued = IsoTime.Parse(xml.Value.Trim());
                    break;
                case "TimeStep":
                    steps.Add(HalfHour.Parse(xml.Value.Trim()));
                    break;
                case "DefaultUndefSign":
                    undefined = xml.Value.Trim();
                    break;
                case "name":
                    (station, columns) = (xml.Value.Trim(), []);
                    break;
                case "value" when Elements.TryGetValue(element, out (WeatherVariable Variable, Func<double, double> Convert) known):
                    columns.Add(WeatherColumn.Hourly(
                        known.Variable, null, steps, [.. xml.Value.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries).Select(text => text == undefined ? (double?)null : known.Convert(Number(text)))]));
                    break;
                case "coordinates" when xml.Value.Split(',') is [var lon, var lat, ..]:
                    stations.Add(new PlacedWeather(station, new GeoPoint(Number(lat), Number(lon)), issued ?? throw new InputException("there is no IssueTime"), columns));
                    break;
            }
        }

        return stations.Exists(one => one.Last is not null) ? stations : throw new InputException("no station has a forecast");
    }

    private static double Number(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : throw new InputException($"{InputException.Quote(text)} is not a number");
}

using System.Globalization;
using System.Xml;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>One object of a CIM model. Properties go by their last name, such as <c>name</c>; a reference is the other object's id.</summary>
internal sealed record CimObject(string Id, string Type, Dictionary<string, string> Properties)
{
    public string? this[string property] => Properties.GetValueOrDefault(property);

    public string Name => this["name"] ?? Id;

    public double? Number(string property) => double.TryParse(this[property], CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
}

/// <summary>The objects of CIM RDF/XML files, read as one model. No entity is resolved and nothing is fetched.</summary>
internal sealed class CimModel
{
    private const string Rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

    private readonly Dictionary<string, CimObject> objects = [];

    /// <exception cref="InputException">A file is not well-formed RDF, has a DTD, or is past a limit.</exception>
    public CimModel(IEnumerable<string> paths)
    {
        foreach (string path in paths)
        {
            try
            {
                Read(path);
            }
            catch (XmlException e)
            {
                throw new FileException(
                    e.Message.Contains("DTD", StringComparison.Ordinal) ? $"{path}: the XML has a DTD, which is not allowed" : $"{path}, line {e.LineNumber}: the XML is damaged or cut off: {e.Message}", e);
            }
        }
    }

    public IEnumerable<CimObject> Objects => objects.Values;

    public static bool Recognises(string path) => InputFile.Head(path, 256).FirstOrDefault(b => b is not (0 or 0xEF or 0xBB or 0xBF or 0xFE or 0xFF) && !char.IsWhiteSpace((char)b)) == '<';

    public IEnumerable<CimObject> OfType(string type) => objects.Values.Where(one => one.Type == type);

    /// <summary>The object that a property refers to; null where it has none, or the files lack it.</summary>
    public CimObject? Follow(CimObject? from, string property) => from?[property] is { } id ? objects.GetValueOrDefault(id) : null;

    private static string Id(string reference) => reference.Replace("urn:uuid:", "").TrimStart('#', '_');

    private void Read(string path)
    {
        using var xml = XmlReader.Create(InputFile.Open(path), new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, CloseInput = true, IgnoreWhitespace = true });
        xml.MoveToContent();
        if (xml.NamespaceURI != Rdf)
        {
            throw new FileException($"{path}: the XML is not a CIM model, whose root is rdf:RDF");
        }

        (CimObject? current, string property) = (null, "");
        while (xml.Read())
        {
            if (xml.Depth > Limits.Nesting || objects.Count > Limits.CimObjects)
            {
                throw new FileException($"{path}, line {((IXmlLineInfo)xml).LineNumber}: the model is over the limit of {Limits.Nesting} levels or {Limits.CimObjects:N0} objects");
            }

            switch (xml.NodeType, xml.Depth)
            {
                case (XmlNodeType.Element, 1):
                    string id = Id(xml.GetAttribute("ID", Rdf) ?? xml.GetAttribute("about", Rdf) ?? "");
                    current = objects.TryGetValue(id, out CimObject? known) ? known : objects[id] = new CimObject(id, xml.LocalName, []);
                    break;
                case (XmlNodeType.Element, 2):
                    property = xml.LocalName[(xml.LocalName.LastIndexOf('.') + 1)..];
                    if (xml.GetAttribute("resource", Rdf) is { } reference)
                    {
                        current!.Properties[property] = Id(reference);
                    }

                    break;
                case (XmlNodeType.Text or XmlNodeType.CDATA, 3):
                    current!.Properties[property] = xml.Value.Trim();
                    break;
            }
        }
    }
}

using Twin.Domain;
using Twin.Tests;

namespace Twin.Formats.Tests;

public sealed class ImportReaderTests : IDisposable
{
    private const string Rdf = """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">""";

    private static readonly Network Existing = new([
        new Node("p", NodeKind.Primary, null, "Rose Hill"),
        new Node("f1", NodeKind.Feeder, "p", "Feeder 1"),
        new Node("farm", NodeKind.Generator, "p", "Farm") { Metered = true }]);

    private readonly TempFolder folder = new();
    private readonly ReadLog log = new();

    [Fact]
    public void Cowley_comes_from_ssens_file_with_its_bsps_and_primaries()
    {
        var network = new Network(Read(new ReadOptions { Only = "Cowley GSP" }, TestEnvironment.Shared("files/network/headroom-dashboard-data-march-2026.csv.gz")).Nodes.Values);

        Assert.Equal([(NodeKind.Gsp, 1), (NodeKind.Bsp, 8), (NodeKind.Primary, 49)], network.Nodes.CountBy(node => node.Kind).Select(kind => (kind.Key, kind.Value)).Order());
        Assert.All(network.Nodes, node => Assert.InRange(node.Location!.Value.KmTo(new GeoPoint(51.71, -1.19)), 0, 60));
        Assert.Equal(("cowley-gsp", 50), (network["culham-primary"].Parent, network["culham-primary"].RatingMw));
    }

    [Fact]
    public void Ngeds_register_keeps_all_its_connected_capacity_and_finds_most_positions()
    {
        string register = TestEnvironment.Shared("files/network/gcr.csv.gz");
        Node[] nodes = [.. Read(new ReadOptions(), TestEnvironment.Shared("files/network/primary_substation_locations.csv"), register).Nodes.Values];
        var table = Table.WithColumns(new TableFile(register, new ReadOptions(), log), "GSP");
        double kva = 0;
        table.ForEachRow(row => kva += row.OptionalNumber(table.Require("Latest_Connected_Export_Capacity_kVA")) ?? 0);

        Assert.Equal(kva / 1000, nodes.Sum(node => node.CapacityMw ?? 0), 0.01);
        Assert.InRange(nodes.Where(node => node.Kind == NodeKind.Primary).Average(node => node.Location is null ? 0.0 : 1), 0.95, 1);
        Assert.DoesNotContain(nodes, node => node.Kind is NodeKind.Gsp or NodeKind.Bsp or NodeKind.Primary && node.Name.Contains("connection"));
    }

    [Fact]
    public void A_cim_model_becomes_a_radial_network_with_positions()
    {
        var network = new Network(Read(new ReadOptions(), TestEnvironment.Shared("files/network/Maidstone_GL.xml.gz"), TestEnvironment.Shared("files/network/MaidstoneFoundational.xml")).Nodes.Values);

        Assert.Equal(["allington-waste-generation-33-11-gen", "barming-33-11kv", "shepway-33-11kv", "waterside-33-11kv"], network.FedBy("maidstone-grid-132kv").Select(node => node.Id));
        Assert.Equal((NodeKind.Primary, 46, 51.265), (network["barming-33-11kv"].Kind, network["barming-33-11kv"].RatingMw, Math.Round(network["barming-33-11kv"].Location!.Value.Lat, 3)));
    }

    [Theory]
    [InlineData("""<!DOCTYPE r [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]>""" + Rdf + "&b;</rdf:RDF>", "has a DTD")]
    [InlineData(Rdf + "\n<a>", "line 2: the XML is damaged or cut off")]
    [InlineData(Rdf + "<a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a>", "over the limit of 16 levels")]
    [InlineData(Rdf + "</rdf:RDF>", "needs its equipment (EQ) file")]
    [InlineData("<html></html>", "not a CIM model")]
    [InlineData("time,mw\n2024-03-13T10:00Z,1", "give --node")]
    [InlineData("node,time,mw\nf9,2024-03-13T10:00Z,1", "'f9' is neither a node nor a mapped signal")]
    [InlineData("signal,node,unit\ns1,f9,MW", "line 2: node 'f9' is not in the network")]
    [InlineData("signal,node,unit\ns1,f1,A", "needs a kv")]
    [InlineData("signal,node,unit\ns1,f1,MW\ns1,f1,MW", "twice for the same dates")]
    public void A_bad_file_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.ThrowsAny<InputException>(() => Read(new ReadOptions(), folder.Write("file", text))).Message);

    [Fact]
    public void A_wide_file_goes_to_nodes_by_id_or_name_and_may_skip_the_rest()
    {
        Import import = Read(new ReadOptions { SkipBadRows = true }, folder.Write("wide.csv", "time,f1 (kW),Rose Hill (MW),Elsewhere (MW)\n2024-03-13T10:00Z,1500,9,1"));

        Assert.Equal([("f1", 1.5), ("p", 9)], import.Readings.Select(node => (node.Key, node.Value.Mw.Values[0])).Order());
        Assert.Contains("'elsewhere'", Assert.Single(log.SkippedRows));
    }

    [Fact]
    public void Samples_find_a_mapping_and_a_node_given_after_them()
    {
        Import import = Read(
            new ReadOptions(),
            folder.Write("samples.csv", "measurement_id,time,value\nROSH~E5L5,2024-03-13T10:03:20Z,100\nROSH~E5L5,2024-03-13T10:09:00Z,Bad Input"),
            folder.Write("map.csv", "measurement_id,node,unit,kv,polarity\nROSH~E5L5,f2,amps,11,-1"),
            folder.Write("nodes.csv", "id,kind,parent\nf2,feeder,p"));

        Assert.Equal([100, double.NaN], import.Samples["ROSH~E5L5"].Select(sample => sample.Value));
        Assert.Equal(("f2", -1), (import.Signals.Single().Node, import.Signals.Single().Polarity));
    }

    public void Dispose() => folder.Dispose();

    private Import Read(ReadOptions options, params string[] paths) => new ImportReader(Existing, SignalMap.Empty, options, log).Read(paths);
}

using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

public class PrivacyTests
{
    private const int Fewest = 10;

    private static readonly string[] Classes = ["ev", "heat_pump", "household"];

    /// <summary>Each home uses exactly 1 kWh, so a sum of demand is also a count of the homes in it.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void No_node_less_its_children_shows_fewer_homes_than_the_minimum(int seed)
    {
        var random = new Random(seed);
        for (int trial = 0; trial < 100; trial++)
        {
            Node[] places = [.. Enumerable.Range(0, 8).Select(i => new Node($"n{i}", NodeKind.Primary, i == 0 ? null : $"n{random.Next(i)}", ""))];
            Node[] portfolios = [.. Enumerable.Range(0, 12).Select(i => new Node($"p{i}", NodeKind.Portfolio, $"n{random.Next(8)}", "") { Provider = $"{random.Next(3)}" })];
            var network = new Network([.. places, .. portfolios]);
            Dictionary<Node, PortfolioOutlook> outlooks = portfolios.ToDictionary(node => node, node => new PortfolioOutlook(node.Id, 1, [..
                from name in Classes
                let homes = random.Next(-4, 14)
                let read = random.Next(4) == 0 ? random.Next(Math.Max(0, homes) + 1) : homes
                where homes > 0
                select new ClassOutlook(name, homes, homes, read, new Series(Today, [read]))]));
            Dictionary<string, FlexArea> areas = network.Nodes.ToDictionary(node => node.Id, node => FlexArea.Build(network, node, outlooks.GetValueOrDefault, new Disclosure(Fewest)));

            foreach (Node node in network.Nodes)
            {
                IEnumerable<(string, string, double Kwh, long Homes)> Cells(string id, int sign) =>
                    from provider in areas[id].Providers from part in provider.Classes select (provider.Provider, part.AssetClass, sign * part.BaselineKwh.Total(Days(0, 1)), sign * part.Homes);
                Assert.All(
                    Cells(node.Id, 1).Concat(network.ChildrenOf(node.Id).SelectMany(child => Cells(child.Id, -1))).GroupBy(cell => (cell.Item1, cell.Item2)),
                    left => Assert.True(left.Sum(cell => cell.Kwh) is 0 or >= Fewest && left.Sum(cell => cell.Homes) is 0 or >= Fewest));
            }

            FlexArea root = areas["n0"];
            Assert.Equal(outlooks.Values.Sum(outlook => outlook.Homes), root.Classes.Sum(part => part.Homes) + root.Held.Sum(held => held.Outlook.Homes));
        }
    }
}

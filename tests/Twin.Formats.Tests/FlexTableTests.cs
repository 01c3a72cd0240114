using Twin.Domain;
using Twin.Tests;

namespace Twin.Formats.Tests;

public sealed class FlexTableTests : IDisposable
{
    private const string Events = "portfolio,start,end,direction,price_gbp_kwh,notice_hours\np,2024-01-01T17:00Z,2024-01-01T18:00Z,down,1,24\n";

    private readonly TempFolder folder = new();

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(15)]
    [InlineData(30)]
    [InlineData(60)]
    public void Readings_at_any_interval_keep_their_energy(int minutes)
    {
        var random = new Random(minutes);
        double[] kwh = [.. Enumerable.Range(0, 1440 / minutes).Select(_ => random.Next(1000) / 1000.0)];
        Series read = Read("meters", string.Concat(kwh.Select((value, i) => $"\na,{new DateTime(2024, 1, 1).AddMinutes(i * minutes):s},{value}").Reverse().Prepend("unit,time,kwh"))).Meters["a"];

        Assert.Equal(48, read.CountKnown());
        Assert.Equal(kwh.Sum(), read.Total(read.Range), 1e-9);
        Assert.Equal(kwh.Take(60 / minutes).Sum(), read.Values[0] + read.Values[1], 1e-9);
    }

    [Fact]
    public void A_half_hour_that_is_partly_read_is_scaled_up() =>
        Assert.Equal([3, 6, 9], Read("meters", "unit,time,kwh\na,2024-01-01T00:00Z,1\na,2024-01-01T00:10Z,1\na,2024-01-01T00:30Z,2\na,2024-01-01T01:20Z,3").Meters["a"].Values.ToArray());

    [Theory]
    [InlineData("meters", "unit,time,kwh\nb,2024-01-01T00:00Z,1", "meters.csv, line 2: unit 'b' is not a known unit")]
    [InlineData("meters", "unit,time,kwh\na,2024-01-01T00:00:20Z,1", "line 2: time 2024-01-01T00:00:20+00:00 is not the start of a minute")]
    [InlineData("units", "unit,portfolio\na,gsp", "line 2: node 'gsp' is a gsp, not a portfolio")]
    [InlineData("units", "unit,portfolio,count\na,p,0.5", "line 2: unit 'a': its count must be a whole number")]
    [InlineData("units", "unit,portfolio,count\na,p,1\na,p,2", "line 3: unit 'a' is a duplicate of the one on line 2")]
    [InlineData("units", "unit,portfolio,behind\na,p,b\nb,p,a", "line 2: unit 'a' is behind 'b', which is itself behind another meter")]
    [InlineData("events", Events + "p,2024-01-01T17:30Z,2024-01-01T19:00Z,up,1,24", "line 3: the event overlaps the one of 'p' on line 2")]
    [InlineData("events", Events + "p,2024-01-02T17:30Z,2024-01-02T17:00Z,up,1,24", "line 3: the end (2024-01-02T17:00Z) is not after the start")]
    public void A_bad_row_is_named(string table, string text, string cause) => Assert.Contains(cause, Assert.ThrowsAny<InputException>(() => Read(table, text)).Message);

    public void Dispose() => folder.Dispose();

    private FlexData Read(string table, string text)
    {
        folder.Write("network.csv", "id,kind,parent\ngsp,gsp,\np,portfolio,gsp");
        folder.Write("units.csv", "unit,portfolio\na,p");
        folder.Write($"{table}.csv", text);
        return CaseReader.Read(folder.Path).Flex;
    }
}

using CsCheck;
using Twin.Tests;

namespace Twin.Domain.Tests;

public class BlockTests
{
    private static readonly Gen<double> Value = Gen.OneOf(Gen.Const(double.NaN), Gen.Const(0.0), Gen.Double[-1e6, 1e6]);

    [Fact]
    public void Observations_come_back_exactly() =>
        Gen.Select(Value, Value, Value, Gen.Int[0, 3], (net, generation, remainder, flags) => new Observation(net, generation, remainder, (Quality)flags)).Array[0, 60].ForAll(points =>
            Assert.Equal(points, HistoryBlocks.ToObservations(new Observations(new HalfHour(7), points).ToBytes()).Points.ToArray()));

    [Fact]
    public void A_block_from_a_later_release_is_refused() => Assert.Contains("format 200", Assert.Throws<InvalidDataException>(() => HistoryBlocks.ToObservations([200])).Message);

    [Fact]
    public void Quantiles_that_cross_cannot_be_made() =>
        Assert.Throws<ArgumentException>(() => new Quantiles(Quantiles.Levels.Select(level => new Series(default, [-level]))));
}

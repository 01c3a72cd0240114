using System.Text.Json;

namespace Twin.Host.Tests;

public sealed class ForecastJsonTests
{
    [Fact]
    public void A_number_reads_back_as_the_serializer_would_have_rounded_it()
    {
        (var random, var text) = (new Random(1), new byte[64]);
        double[] edges = [0, -0.0, -1e-12, 1e-9, 0.1, -0.5, 9.9999999996, 10, 100.25, -999_999_999.5, 1e9, -1e9, 1e300, double.NaN, double.PositiveInfinity];
        foreach (double mw in edges.Concat(Enumerable.Range(0, 20_000).Select(_ => Math.Round((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-10, 11)), random.Next(16)))))
        {
            double? written = JsonSerializer.Deserialize<double?>(text.AsSpan(0, ForecastJson.WriteMw(mw, text)));
            Assert.True(double.IsFinite(mw) ? Math.Abs(written!.Value - Wire.Mw(mw)!.Value) <= 4e-16 * Math.Abs(mw) : written is null, $"{mw:R} became {written:R}");
        }
    }
}

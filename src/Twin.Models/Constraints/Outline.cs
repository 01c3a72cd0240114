using MathNet.Numerics.Distributions;

namespace Twin.Models;

/// <summary>The quantiles of a node's net flow, and the chances that follow from them.</summary>
internal sealed class Outline(HalfHourRange range, Func<int, HalfHour, double> quantileAt)
{
    private const byte Format = 1;

    private static readonly double[] Scores = [.. Quantiles.Levels.Select(level => Normal.InvCDF(0, 1, level))];

    public HalfHourRange Range => range;

    public static Outline Of(NodeForecast forecast) => Of(forecast[ForecastModel.Best]);

    public static Outline Of(ForecastCurves curves) => new(curves.Underlying.Range, (level, time) => curves.Bands[level][time]);

    /// <summary>At two bytes a value, so that a host can hold every node's.</summary>
    public static Outline FromBytes(byte[] block) => BlockEncoding.Decode(block, Format, (reader, _) => Of(PackedSeries.Read(reader)));

    public byte[] ToBytes() => BlockEncoding.Encode(Format, PackedSeries.Of(range, [.. Scores.Select((_, level) => Series.From(range, time => quantileAt(level, time)))]).Write);

    public double Median(HalfHour time) => quantileAt(Scores.Length / 2, time);

    /// <summary>The flow in one direction that is passed with only the given chance. Between the quantiles, and beyond them, it is linear in the normal score.</summary>
    /// <param name="sign">1 for import, -1 for export.</param>
    public double FlowAtRisk(HalfHour time, int sign, double risk)
    {
        double score = Normal.InvCDF(0, 1, 1 - risk);
        int upper = Math.Clamp(Array.FindIndex(Scores, known => known >= score) is >= 0 and var found ? found : Scores.Length, 1, Scores.Length - 1);
        return double.Lerp(Flow(upper - 1, time, sign), Flow(upper, time, sign), (score - Scores[upper - 1]) / (Scores[upper] - Scores[upper - 1]));
    }

    /// <summary>The chance that the flow in one direction passes the limit; missing where either is.</summary>
    public double Risk(HalfHour time, int sign, double limitMw)
    {
        int upper = Scores.Length - 1;
        while (upper > 1 && Flow(upper - 1, time, sign) > limitMw)
        {
            upper--;
        }

        (double low, double high) = (Flow(upper - 1, time, sign), Flow(upper, time, sign));
        return double.IsNaN(low + limitMw) ? double.NaN
            : high - low < 1e-12 ? (high > limitMw + 1e-9 ? 1 : 0)
            : double.Lerp(Scores[upper - 1], Scores[upper], (limitMw - low) / (high - low)) is < 6 and var score ? Normal.CDF(0, 1, -score) : 0;
    }

    /// <summary>In either direction.</summary>
    public double Risk(HalfHour time, double limitMw) => Math.Min(1, Risk(time, 1, limitMw) + Risk(time, -1, limitMw));

    private static Outline Of(PackedSeries packed) => new(packed.Range, (level, time) => packed[level, time]);

    private double Flow(int level, HalfHour time, int sign) => sign * quantileAt(sign > 0 ? level : Scores.Length - 1 - level, time);
}

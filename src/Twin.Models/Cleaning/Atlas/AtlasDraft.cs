namespace Twin.Models;

/// <summary>A series as it passes through the stages, with the steps that have altered each value.</summary>
internal sealed class AtlasDraft(Series raw)
{
    /// <summary>A difference of this share is left by arithmetic, and is no change.</summary>
    private const double Rounding = 1e-12;

    private readonly double[] values = raw.Values.ToArray();
    private readonly AtlasChange[] changes = new AtlasChange[raw.Length];

    public HalfHourRange Range => raw.Range;

    public ReadOnlySpan<double> Values => values;

    public double Peak => AtlasMoments.Extremes(values).Peak;

    public static bool Differ(double a, double b) => !(Math.Abs(a - b) <= Rounding * Math.Abs(b));

    public void Set(int index, double value, AtlasChange why)
    {
        if (Differ(values[index], value))
        {
            values[index] = value;
            changes[index] |= why;
        }
    }

    /// <summary>Ends the work. A value that came back to its reading counts as unchanged.</summary>
    public AtlasResult Finish(double stage2Peak, double stage3Peak)
    {
        ReadOnlySpan<double> readings = raw.Values;
        for (int i = 0; i < values.Length; i++)
        {
            if (!Differ(readings[i], values[i]))
            {
                (values[i], changes[i]) = (readings[i], AtlasChange.None);
            }
        }

        return new AtlasResult(new Series(raw.Start, values), changes, stage2Peak, stage3Peak);
    }
}

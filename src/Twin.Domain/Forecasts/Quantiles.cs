using System.Numerics;

namespace Twin.Domain;

/// <summary>A series for each of <see cref="Levels"/>. They never cross. Immutable.</summary>
internal sealed class Quantiles
{
    private readonly Series[] byLevel;

    /// <exception cref="ArgumentException">A level is absent, the ranges differ, or two levels cross.</exception>
    public Quantiles(IEnumerable<Series> byLevel)
    {
        this.byLevel = [.. byLevel];
        ArgumentOutOfRangeException.ThrowIfNotEqual(this.byLevel.Length, Levels.Count, nameof(byLevel));
        for (int level = 1; level < this.byLevel.Length; level++)
        {
            Series lower = this.byLevel[level - 1], upper = this.byLevel[level];
            if (lower.Range != upper.Range || Cross(lower.Values, upper.Values))
            {
                throw new ArgumentException($"{Names[level]} crosses {Names[level - 1]} or covers another range", nameof(byLevel));
            }
        }
    }

    public static IReadOnlyList<double> Levels { get; } = [0.01, 0.05, 0.10, 0.25, 0.50, 0.75, 0.90, 0.95, 0.99];

    public static IReadOnlyList<string> Names { get; } = [.. Levels.Select(NameOf)];

    /// <summary>q05 for 0.05, and q99.7 for 0.997.</summary>
    public static string NameOf(double level) => $"q{level * 100:00.####}";

    /// <summary>The series at a position in <see cref="Levels"/>.</summary>
    public Series this[int level] => byLevel[level];

    /// <summary>The quantiles of the negated quantity: a generator's export from its net flow.</summary>
    public Quantiles Negated() => new(Enumerable.Reverse(byLevel).Select(series => series.Map(value => 0 - value)));

    private static bool Cross(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        int i = 0;
        while (i <= upper.Length - Vector<double>.Count && !Vector.LessThanAny(new Vector<double>(upper[i..]), new Vector<double>(lower[i..])))
        {
            i += Vector<double>.Count;
        }

        while (i < upper.Length && !(upper[i] < lower[i]))
        {
            i++;
        }

        return i < upper.Length;
    }
}

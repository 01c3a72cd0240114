#pragma warning disable IDE0005 // The benchmarks compile this file too, without the global usings.
using Twin.Domain;

namespace Twin.Models.Tests;

/// <summary>Real readings with seeded faults put into them, and the score of a cleaner's answer. The benchmark uses it too.</summary>
/// <param name="Kinds">The fault put into each reading.</param>
internal sealed record InjectedFaults(Series Truth, Series Dirty, Fault[] Kinds)
{
    private const int Day = HalfHour.PerDay;

    /// <summary>For each year: 8 transfers of 1 to 5 days, 8 stuck runs and 8 runs of zeros of up to 2 days, and 40 spikes.</summary>
    /// <param name="smallest">The range of a transfer's size, as a share of the load. A scaling down stops at 80%.</param>
    public static InjectedFaults Into(Series truth, int seed, double smallest = 0.2, double largest = 1)
    {
        var random = new Random(seed);
        double[] mw = truth.Values.ToArray();
        var kinds = new Fault[mw.Length];
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        int Sign() => (2 * random.Next(2)) - 1;

        void Put(Fault kind, int perYear, int shortest, int longest, Func<int, double, Func<double, double>> faultAt)
        {
            for (int left = (int)Math.Ceiling(perYear * mw.Length / (366.0 * Day)), tries = 0; left > 0 && tries < 10_000; tries++)
            {
                int length = random.Next(shortest, longest + 1), from = random.Next(Day, mw.Length - length - Day);
                if (kinds.AsSpan(from - 12, length + 24).ContainsAnyExcept(Fault.None) || mw.AsSpan(from, length).Contains(double.NaN))
                {
                    continue;
                }

                double level = truth.Within(new(truth.Start + from - (14 * Day), truth.Start + from + (14 * Day))).Values.ToArray().Where(double.IsFinite).Average(Math.Abs);
                Func<double, double> fault = faultAt(from, level);
                for (int i = from; i < from + length; i++)
                {
                    (mw[i], kinds[i]) = (fault(mw[i]), kind);
                }

                left--;
            }
        }

        Put(Fault.Step, 8, Day, 5 * Day, (_, level) => (Sign() * Between(smallest, largest), random.Next(2)) switch
        {
            (var share, 0) => value => value + (share * level),
            (var share, _) => value => value * Math.Max(0.2, 1 + share),
        });
        Put(Fault.Stuck, 8, 6, 2 * Day, (from, _) => _ => truth.Values[from]);
        Put(Fault.Zero, 8, 1, 2 * Day, (_, _) => _ => 0);
        Put(Fault.Spike, 40, 1, 3, (_, level) =>
        {
            double height = Sign() * Between(0.5, 3) * level;
            return value => value + height;
        });
        return new InjectedFaults(truth, new Series(truth.Start, mw), kinds);
    }

    /// <summary>The absolute error in the readings given this fault, or any fault. A value left missing counts as unrepaired.</summary>
    public double Error(Series cleaned, Fault? kind = null) => Enumerable.Range(0, Kinds.Length)
        .Where(i => Kinds[i] != Fault.None && Kinds[i] == (kind ?? Kinds[i]))
        .Sum(i => Math.Abs((double.IsNaN(cleaned.Values[i]) ? Dirty : cleaned).Values[i] - Truth.Values[i]));

    public double ErrorLeft(Series cleaned) => Error(cleaned) / Error(Dirty);

    /// <summary>The share of the other readings that were flagged or changed. It includes the data's own faults.</summary>
    public double OthersFlagged(CleanedSeries cleaned) => Enumerable.Range(0, Kinds.Length)
        .Where(i => Kinds[i] == Fault.None && !double.IsNaN(Truth.Values[i]))
        .Average(i => cleaned.Faults[i] != Fault.None || cleaned.Mw.Values[i] != Truth.Values[i] ? 1 : 0);
}

namespace Twin.Models;

/// <summary>The day-ahead errors of one pair of depths. MAPE and MAPE* are per cent; NaN is undefined.</summary>
internal sealed record CorrectionScore(int VolumeDays, int InstantWeeks, double Mape, double MapeStar, double RmseMw);

/// <summary>Running scores of every pair of depths, in which older days count for less. Immutable.</summary>
internal sealed class CorrectionSearch
{
    private const double HalfLifeDays = 120;

    private readonly Tally[] tallies;
    private readonly double peakMw;

    private CorrectionSearch(Tally[] tallies, double peakMw) => (this.tallies, this.peakMw) = (tallies, peakMw);

    public static IReadOnlyList<CorrectionDepth> Grid { get; } =
        [.. from days in (int[])[0, 1, 2, 7] from weeks in (int[])[0, 1, 3, 4] select new CorrectionDepth(days, weeks)];

    public static CorrectionSearch Empty { get; } = new(new Tally[Grid.Count], 0);

    /// <summary>The pair with the lowest MAPE*. Of equals it is the first, so before any score it is no correction.</summary>
    public CorrectionDepth Best => Grid[Enumerable.Range(0, Grid.Count).MinBy(pair => tallies[pair].Absolute)];

    public static CorrectionSearch Read(BinaryReader reader) => new(reader.ReadArray<Tally>(), reader.ReadDouble());

    /// <summary>The scores with one more day.</summary>
    public CorrectionSearch With(Series observedDay, Func<CorrectionDepth, Series> forecastBy)
    {
        double[] known = Sample.Known(observedDay.Values);
        return known.Length == 0
            ? this
            : new([.. Grid.Select((depth, pair) => Add(tallies[pair], observedDay, forecastBy(depth)))], Math.Max(peakMw, known.Max(Math.Abs)));
    }

    public IReadOnlyList<CorrectionScore> Table() => [.. Grid.Zip(tallies, (depth, tally) => new CorrectionScore(
        depth.VolumeDays,
        depth.InstantWeeks,
        100 * tally.Relative / tally.RelativeCount,
        peakMw > 0 ? 100 * tally.Absolute / tally.Count / peakMw : double.NaN,
        Math.Sqrt(tally.Squared / tally.Count)))];

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<Tally>(tallies);
        writer.Write(peakMw);
    }

    private static Tally Add(Tally before, Series observed, Series forecast)
    {
        double kept = double.Exp2(-1 / HalfLifeDays);
        (double count, double absolute, double squared) = (kept * before.Count, kept * before.Absolute, kept * before.Squared);
        (double relativeCount, double relative) = (kept * before.RelativeCount, kept * before.Relative);
        for (HalfHour time = observed.Start; time < observed.Range.End; time++)
        {
            double error = Math.Abs(observed[time] - forecast[time]), size = Math.Abs(observed[time]);
            if (!double.IsNaN(error))
            {
                (count, absolute, squared) = (count + 1, absolute + error, squared + (error * error));
                (relativeCount, relative) = size > ErrorTally.LeastMapeMw ? (relativeCount + 1, relative + (error / size)) : (relativeCount, relative);
            }
        }

        return new Tally(count, absolute, squared, relativeCount, relative);
    }

    private readonly record struct Tally(double Count, double Absolute, double Squared, double RelativeCount, double Relative);
}

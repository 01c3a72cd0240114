namespace Twin.Models;

/// <summary>
/// One total error with its features, a row for each half-hour. Drift is the error that the last weeks lead one to expect:
/// a level, and a slope in the wind forecast if there is one, fitted to the errors known when the reserve was set.
/// </summary>
internal sealed class ErrorRows
{
    /// <summary>Half-lives. A slow memory with a little weight carries the drift over a gap.</summary>
    private const double FastDays = 10, SlowDays = 120, SizeDays = 7, SameTimeDays = 14;
    private const double SlowWeight = 0.01, SlopeShrinkage = 0.3;
    private const int LatestHalfHours = 12, StaleDays = 7;

    /// <param name="errors">Over the conditions' range, without faults.</param>
    public ErrorRows(ReserveConditions conditions, double[] errors)
    {
        (Conditions, Errors) = (conditions, errors);
        int[] known = Array.ConvertAll(conditions.Issues, issue => Math.Clamp(issue - conditions.Range.Start, 0, errors.Length));
        Drift = Follow(errors, conditions.Columns[(int)ReserveFeature.WindForecast], known);
        Departures = [.. errors.Select((error, row) => error - Drift[row])];
        double[] sizes = Fading(Array.ConvertAll(Departures, Math.Abs), 1, SizeDays * HalfHour.PerDay), sameTime = Fading(Departures, HalfHour.PerDay, SameTimeDays);
        int LastAtThisTime(int row) => row - (HalfHour.PerDay * (((row - known[row]) / HalfHour.PerDay) + 1));
        Columns =
        [
            .. conditions.Columns,
            Array.ConvertAll(known, count => Sample.Known(Departures.AsSpan(Math.Max(0, count - LatestHalfHours)..count)) is var latest ? latest.Sum() / latest.Length : 0),
            [.. known.Select((_, row) => LastAtThisTime(row) is var last and >= 0 ? sameTime[last] : double.NaN)],
            Array.ConvertAll(known, count => count > 0 ? sizes[count - 1] : double.NaN),
        ];
        IsStale = Array.ConvertAll(known, count => errors.AsSpan(Math.Max(0, count - (StaleDays * HalfHour.PerDay))..count).Count(double.NaN) > Math.Min(count, StaleDays * HalfHour.PerDay) - (2 * HalfHour.PerDay));
    }

    public ReserveConditions Conditions { get; }

    public double[] Errors { get; }

    public double[] Drift { get; }

    /// <summary>The errors less the drift.</summary>
    public double[] Departures { get; }

    /// <summary>By <see cref="ReserveFeature"/>.</summary>
    public double[][] Columns { get; }

    /// <summary>Under two days of errors were known from the week before the issue, so the drift cannot be trusted.</summary>
    public bool[] IsStale { get; }

    /// <summary>For each row, the mean of it and of every <paramref name="step"/>th before it, with weights that halve every so many steps.</summary>
    private static double[] Fading(double[] values, int step, double halfLife)
    {
        double[] sums = new double[values.Length], weights = new double[values.Length];
        double kept = Math.Pow(0.5, 1 / halfLife);
        for (int row = 0; row < values.Length; row++)
        {
            sums[row] = (row >= step ? kept * sums[row - step] : 0) + (double.IsNaN(values[row]) ? 0 : values[row]);
            weights[row] = (row >= step ? kept * weights[row - step] : 0) + (double.IsNaN(values[row]) ? 0 : 1);
        }

        return [.. sums.Select((sum, row) => sum / weights[row])];
    }

    /// <param name="known">For each row, how many rows had ended by its issue.</param>
    private static double[] Follow(double[] errors, double[] driver, int[] known)
    {
        var lines = new (double Level, double Slope, double Middle)[errors.Length + 1];
        (Moments fast, Moments slow) = (default, default);
        (double fastKept, double slowKept) = (Math.Pow(0.5, 1 / (FastDays * HalfHour.PerDay)), Math.Pow(0.5, 1 / (SlowDays * HalfHour.PerDay)));
        for (int row = 0; row < errors.Length; row++)
        {
            double x = double.IsNaN(driver[row]) ? lines[row].Middle : driver[row], y = errors[row];
            Moments one = double.IsNaN(y) ? default : new Moments(1, x, x * x, y, x * y);
            (fast, slow) = (one.Plus(fast, fastKept), one.Plus(slow, slowKept));
            Moments both = fast.Plus(slow, SlowWeight);
            double spread = both.Xx - (both.X * both.X / both.Weight) + (SlopeShrinkage * both.Weight * ((slow.Xx / slow.Weight) - Math.Pow(slow.X / slow.Weight, 2)));
            lines[row + 1] = both.Weight > 0 ? (both.Y / both.Weight, spread > 1e-9 * both.Xx ? (both.Xy - (both.X * both.Y / both.Weight)) / spread : 0, both.X / both.Weight) : default;
        }

        return [.. known.Select((count, row) => lines[count].Level + (double.IsNaN(driver[row]) ? 0 : lines[count].Slope * (driver[row] - lines[count].Middle)))];
    }

    private readonly record struct Moments(double Weight, double X, double Xx, double Y, double Xy)
    {
        public Moments Plus(Moments other, double share) => new(Weight + (share * other.Weight), X + (share * other.X), Xx + (share * other.Xx), Y + (share * other.Y), Xy + (share * other.Xy));
    }
}

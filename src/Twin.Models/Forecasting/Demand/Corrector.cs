namespace Twin.Models;

/// <summary>The depth of the two corrections: M days for the volume and N weeks for the instants. 0 leaves a step out.</summary>
internal readonly record struct CorrectionDepth(int VolumeDays, int InstantWeeks);

/// <summary>
/// A correction, as the shares by which the forecast is raised. A share is of the forecast's size, but of no less than
/// <paramref name="FloorMw"/>: that is a plain ratio for an ordinary load, and stays sane as a flow passes through zero.
/// </summary>
/// <param name="Volume">Null where the step was not made.</param>
/// <param name="Instants">By local half-hour of the week; null where the step was not made.</param>
internal readonly record struct Correction(double? Volume, double[]? Instants, double FloorMw)
{
    public static double Raise(double mw, double share, double floorMw) => mw + (share * Size(mw, floorMw));

    public static double Size(double mw, double floorMw) => Math.Max(Math.Abs(mw), floorMw);

    public double Apply(double mw, int ofWeek) => Raise(Raise(mw, Volume ?? 0, FloorMw), Instants?[ofWeek] ?? 0, FloorMw);
}

/// <summary>Finds the volume and instant corrections from how the original forecast has lately missed.</summary>
/// <param name="observed">Valid underlying demand; NaN elsewhere.</param>
/// <param name="original">The model's values, over every time that is looked at or corrected.</param>
/// <param name="peakMw">The size of the load at its highest.</param>
internal sealed class Corrector(Series observed, Series original, LocalCalendar calendar, double peakMw)
{
    public const int LongestDays = 28;

    private const double LeastValidShare = 0.75, FloorShareOfPeak = 0.25, LeastFloorMw = 1e-3;
    private const double LeastVolume = -1, MostVolume = 3, LargestInstant = 0.5;

    private readonly double floorMw = Math.Max(LeastFloorMw, FloorShareOfPeak * peakMw);
    private readonly int[] ofWeek = [.. Enumerable.Range(0, original.Length).Select(i => calendar.ToLocal(original.Start + i).OfWeek)];
    private readonly Dictionary<HalfHour, double[]> shapesByDayEnd = [];

    /// <param name="end">
    /// The issue, less any settlement gap. Both windows end here, so an instant whose last occurrence lies in the gap
    /// reaches back one week more.
    /// </param>
    public Correction Find(CorrectionDepth depth, HalfHour end)
    {
        var days = new HalfHourRange(end.PlusDays(-depth.VolumeDays), end);
        double? volume = depth.VolumeDays > 0 ? Volume(days, LeastValidShare) : null;
        return new Correction(volume, volume is not null && depth.InstantWeeks > 0 ? Instants(depth.InstantWeeks, end) : null, floorMw);
    }

    public Series Apply(Correction correction, Series forecast) =>
        Series.From(forecast.Range, time => correction.Apply(forecast[time], ofWeek[time - original.Start]));

    private double? Volume(HalfHourRange window, double leastValidShare)
    {
        double missed = 0, size = 0;
        int valid = 0;
        for (HalfHour time = window.Start; time < window.End; time++)
        {
            if (!double.IsNaN(observed[time]))
            {
                missed += observed[time] - original[time];
                size += Correction.Size(original[time], floorMw);
                valid++;
            }
        }

        return valid > 0 && valid >= leastValidShare * window.Length ? Math.Clamp(missed / size, LeastVolume, MostVolume) : null;
    }

    private double[]? Instants(int weeks, HalfHour end)
    {
        double[] shares = new double[HalfHour.PerWeek];
        Span<int> counts = stackalloc int[HalfHour.PerWeek];
        int valid = 0;
        for (int day = 0; day < 7 * weeks; day++)
        {
            double[] shape = ShapeOfDayBefore(end.PlusDays(-day));
            int first = end.PlusDays(-day - 1) - original.Start;
            for (int i = 0; i < shape.Length; i++)
            {
                if (!double.IsNaN(shape[i]))
                {
                    shares[ofWeek[first + i]] += shape[i];
                    counts[ofWeek[first + i]]++;
                    valid++;
                }
            }
        }

        for (int instant = 0; instant < shares.Length; instant++)
        {
            shares[instant] /= Math.Max(1, counts[instant]);
        }

        return valid >= LeastValidShare * weeks * HalfHour.PerWeek ? shares : null;
    }

    /// <summary>Observed over volume-corrected, less 1. A day is corrected by its own volume, so that only its shape is left.</summary>
    private double[] ShapeOfDayBefore(HalfHour end)
    {
        if (!shapesByDayEnd.TryGetValue(end, out double[]? shape))
        {
            var day = new HalfHourRange(end.PlusDays(-1), end);
            double volume = Volume(day, leastValidShare: 0) ?? 0;
            shapesByDayEnd[end] = shape = new double[day.Length];
            for (int i = 0; i < shape.Length; i++)
            {
                double corrected = Correction.Raise(original[day.Start + i], volume, floorMw);
                shape[i] = Math.Clamp((observed[day.Start + i] - corrected) / Correction.Size(corrected, floorMw), -LargestInstant, LargestInstant);
            }
        }

        return shape;
    }
}

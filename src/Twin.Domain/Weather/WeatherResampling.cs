namespace Twin.Domain;

/// <summary>Turns weather samples, half-hourly or coarser, into a value for every half-hour.</summary>
internal static class WeatherResampling
{
    /// <summary>Instants up to six hours apart are joined; a longer gap stays missing.</summary>
    private const int LongestStep = 12;

    public static WeatherFrame ToHalfHours(WeatherFrame samples) => new(variable => variable switch
    {
        _ when samples[variable].Length == 0 => Series.Empty,
        WeatherVariable.Irradiance => FromIntervals(samples[variable], isTotal: false),
        WeatherVariable.Precipitation => FromIntervals(samples[variable], isTotal: true),
        _ => FromInstants(samples[variable], isAngle: variable == WeatherVariable.WindDirection),
    });

    /// <summary>Each half-hour takes the straight line between samples at its middle. The last sample holds for an hour.</summary>
    private static Series FromInstants(Series samples, bool isAngle)
    {
        int[] at = KnownPositions(samples);
        double[] result = Series.Missing(samples.Length + 1);
        for (int k = 0; k < at.Length; k++)
        {
            double value = samples.Values[at[k]];
            int step = k + 1 < at.Length ? at[k + 1] - at[k] : int.MaxValue;
            if (step > LongestStep)
            {
                result[at[k]] = result[at[k] + 1] = value;
                continue;
            }

            double change = samples.Values[at[k + 1]] - value;
            change = isAngle ? Math.IEEERemainder(change, 360) : change;
            for (int i = 0; i < step; i++)
            {
                double between = value + (change * (i + 0.5) / step);
                result[at[k] + i] = isAngle ? ((between % 360) + 360) % 360 : between;
            }
        }

        return new Series(samples.Start, result);
    }

    /// <summary>
    /// A sample covers the time to the next one, at most the step before it, so that a gap stays a gap. A mean is tilted
    /// toward its neighbours and kept; a total is shared evenly.
    /// </summary>
    private static Series FromIntervals(Series samples, bool isTotal)
    {
        int[] at = KnownPositions(samples);
        double[] result = Series.Missing(samples.Length + LongestStep);
        int StepAfter(int k) => k >= 0 && k + 1 < at.Length ? at[k + 1] - at[k] : int.MaxValue;
        double Value(int k) => Math.Max(0, samples.Values[at[k]]);
        for (int k = 0; k < at.Length; k++)
        {
            // A step that the next one repeats is a source changing to a coarser grid, not a gap.
            int step = StepAfter(k) == StepAfter(k + 1) && StepAfter(k) <= LongestStep ? StepAfter(k) : Math.Min(StepAfter(k), StepAfter(k - 1));
            step = step > LongestStep ? 2 : step;
            double mean = isTotal ? Value(k) / step : Value(k);
            double slope = !isTotal && StepAfter(k) == step && StepAfter(k - 1) == step ? (Value(k + 1) - Value(k - 1)) / (2.0 * step) : 0;
            double steepest = step > 1 ? 2 * mean / (step - 1) : 0;
            slope = Math.Clamp(slope, -steepest, steepest);
            for (int i = 0; i < step; i++)
            {
                result[at[k] + i] = Math.Max(0, mean + (slope * (i - ((step - 1) / 2.0))));
            }
        }

        var resampled = new Series(samples.Start, result);
        return resampled.Within(resampled.KnownRange());
    }

    private static int[] KnownPositions(Series samples) => [.. Enumerable.Range(0, samples.Length).Where(i => !double.IsNaN(samples.Values[i]))];
}

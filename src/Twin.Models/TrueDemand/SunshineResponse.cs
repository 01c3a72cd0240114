using MathNet.Numerics.LinearAlgebra;

namespace Twin.Models;

/// <summary>
/// Regresses demand on the output of typical panels, comparing only the same half-hour of like days in the same three
/// weeks. Habit and season then cancel, and the passing of cloud is the evidence. Sunshine's effects on real demand
/// have other shapes, and get their own columns: lighting stops responding in modest daylight, and warmth outlasts the sun.
/// </summary>
internal static class SunshineResponse
{
    private const int Panels = 0, Lighting = 1, Warmth = 2, NightLevel = 3, Regressors = 4;
    private const int SpellDays = 21, ClusterDays = 3;
    private const double LightingKilowatts = 0.1, WarmthHalfLifeHours = 6, Ridge = 1e-9;

    /// <summary>Panel output that strays less than this share of capacity from that of like days shows no passing cloud.</summary>
    private const double LeastVariation = 0.01;

    /// <summary>Null where too few days have both demand and a varying irradiance.</summary>
    public static SolarEvidence? Fit(Series demand, SolarSky sky, LocalCalendar calendar)
    {
        int[][] cells = LikeHalfHours(demand, sky, calendar);
        int[] rows = [.. cells.SelectMany(cell => cell).Order()], daylight = Array.FindAll(rows, row => !sky.IsNight(row));
        int days = daylight.Select(sky.DayOf).Distinct().Count();
        if (days < HiddenSolar.FewestDays)
        {
            return null;
        }

        double[] response = Departures(demand.Values, cells);
        var columns = new double[Regressors][];
        columns[Panels] = Departures(sky.PanelShares, cells);
        columns[Lighting] = Departures(Array.ConvertAll(sky.Kilowatts, kilowatts => double.IsNaN(kilowatts) ? 0 : 1 - Math.Exp(-kilowatts / LightingKilowatts)), cells);
        columns[Warmth] = Departures(Smoothing.Trailing(sky.PanelShares, WarmthHalfLifeHours), cells);
        columns[NightLevel] = NightLevels(response, rows, sky);
        if (Math.Sqrt(daylight.Average(row => columns[Panels][row] * columns[Panels][row])) < LeastVariation)
        {
            return null;
        }

        Matrix<double> inverse = Matrix<double>.Build.Dense(Regressors, Regressors, (a, b) => Dot(columns[a], columns[b]) + (a == b ? Ridge : 0)).Inverse();
        Vector<double> slopes = inverse * Vector<double>.Build.Dense(Regressors, a => Dot(columns[a], response));
        double[] fitted = Combine(columns, slopes), influence = Combine(columns, inverse.Row(Panels));

        // Misses last for days, so the error is summed over clusters of days and not over half-hours.
        double[] scores = [.. rows.GroupBy(row => sky.DayOf(row) / ClusterDays, row => influence[row] * (response[row] - fitted[row])).Select(cluster => cluster.Sum())];
        return new SolarEvidence(-slopes[Panels], Math.Sqrt(Dot(scores, scores) * scores.Length / (scores.Length - 1)), days);
    }

    /// <summary>The usable rows, in groups of two or more that share a spell, a kind of day and a local time.</summary>
    private static int[][] LikeHalfHours(Series demand, SolarSky sky, LocalCalendar calendar) =>
    [
        .. Enumerable.Range(0, demand.Length)
            .Where(row => !double.IsNaN(demand.Values[row]) && !sky.IsUnknownDaylight(row))
            .GroupBy(row =>
            {
                LocalHalfHour local = calendar.ToLocal(demand.Start + row);
                bool isRestDay = local.OfWeek >= 5 * HalfHour.PerDay || calendar.IsHoliday(local.Date);
                return (row / (SpellDays * HalfHour.PerDay), isRestDay, local.OfDay);
            })
            .Select(cell => cell.ToArray())
            .Where(cell => cell.Length > 1),
    ];

    /// <summary>Each value less the mean of its cell; zero in rows outside every cell.</summary>
    private static double[] Departures(ReadOnlySpan<double> values, int[][] cells)
    {
        var departures = new double[values.Length];
        foreach (int[] cell in cells)
        {
            double sum = 0;
            foreach (int row in cell)
            {
                sum += values[row];
            }

            foreach (int row in cell)
            {
                departures[row] = values[row] - (sum / cell.Length);
            }
        }

        return departures;
    }

    /// <summary>For each daylight row, how unusual demand was in that day's darkness: a cold spell or a transfer shows there, and panels cannot.</summary>
    private static double[] NightLevels(double[] response, int[] rows, SolarSky sky)
    {
        var levels = new double[response.Length];
        foreach (IGrouping<int, int> day in rows.GroupBy(sky.DayOf))
        {
            double level = day.Where(sky.IsNight).Select(row => response[row]).DefaultIfEmpty().Average();
            foreach (int row in day.Where(row => !sky.IsNight(row)))
            {
                levels[row] = level;
            }
        }

        return levels;
    }

    private static double[] Combine(double[][] columns, Vector<double> weights)
    {
        var sums = new double[columns[0].Length];
        for (int column = 0; column < columns.Length; column++)
        {
            for (int row = 0; row < sums.Length; row++)
            {
                sums[row] += weights[column] * columns[column][row];
            }
        }

        return sums;
    }

    private static double Dot(double[] a, double[] b) => VectorKernels.Dot(ref a[0], ref b[0], a.Length);
}

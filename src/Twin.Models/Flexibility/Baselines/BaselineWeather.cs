namespace Twin.Models;

/// <summary>The weather of each day as rows of wall-clock half-hours, shared by all the units of a portfolio.</summary>
internal static class BaselineWeather
{
    /// <summary>The rows of one day. Each is about 1 at its strongest.</summary>
    public const int Cold = 0, Sun = 1, Dark = 2, Heat = 3, Rows = 4;

    private const double HeatingBelowC = 15.5, CoolingAboveC = 20, BuildingHalfLifeHours = 6, DuskWm2 = 100, GapGain = 0.1;

    /// <summary>
    /// For each day of the history and then each day ahead, as known at the start of the first day ahead. A gap takes
    /// what has lately been usual at that time of day, and so adds next to nothing to a baseline.
    /// </summary>
    public static double[][] Of(BaselineDay[] history, BaselineDay[] ahead, SiteWeather weather)
    {
        WeatherFrame known = weather.KnownAt(ahead[0].Range.Start, new HalfHourRange(history[0].Range.Start, ahead[^1].Range.End));
        (Series felt, Series sun) = (Felt(known[WeatherVariable.Temperature]), known[WeatherVariable.Irradiance].Map(wm2 => Math.Max(0, wm2)));
        Series[] rows = [felt.Map(c => Math.Max(0, HeatingBelowC - c) / 10), sun.Map(wm2 => wm2 / 1000), sun.Map(wm2 => Math.Exp(-wm2 / DuskWm2)), felt.Map(c => Math.Max(0, c - CoolingAboveC) / 10)];
        double[][] days = [.. history.Concat(ahead).Select(day =>
        {
            var values = new double[Rows * DayRows.Width];
            for (int row = 0; row < Rows; row++)
            {
                day.Read(rows[row], values.Row(row));
            }

            return values;
        })];
        for (int column = 0; column < Rows * DayRows.Width; column++)
        {
            FillGaps(days, history.Length, column);
        }

        return days;
    }

    private static void FillGaps(double[][] days, int past, int column)
    {
        double usual = days.Take(past).Select(day => day[column]).FirstOrDefault(value => !double.IsNaN(value), double.NaN);
        foreach (double[] day in days)
        {
            day[column] = double.IsNaN(usual) ? 0 : double.IsNaN(day[column]) ? usual : day[column];
            usual += GapGain * (day[column] - usual);
        }
    }

    /// <summary>The temperature as a building feels it, some hours late.</summary>
    private static Series Felt(Series temperature)
    {
        double gain = 1 - Math.Pow(0.5, 0.5 / BuildingHalfLifeHours), felt = double.NaN;
        return temperature.Map(c => double.IsNaN(c) ? c : felt = double.IsNaN(felt) ? c : felt + (gain * (c - felt)));
    }
}

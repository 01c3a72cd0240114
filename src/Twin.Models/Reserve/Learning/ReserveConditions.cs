namespace Twin.Models;

/// <summary>The features that all lead times share. Each half-hour's are as they were known when its reserve was set.</summary>
internal sealed class ReserveConditions
{
    public const int MostSites = 16;

    private const int DaysLookedBack = 7, Near = 6;

    public ReserveConditions(ReserveInputs inputs, HalfHourRange range, Func<HalfHour, HalfHour> issueOf)
    {
        (Range, Issues) = (range, [.. range.Times.Select(issueOf)]);
        var screen = new InputScreen(inputs);
        Faulty = [.. range.Times.Select(time => screen.FaultyForecasts(Issues[time - range.Start], time))];
        HasFaultyOutturn = [.. range.Times.Select(screen.HasFaultyOutturn)];
        Columns = [.. Enumerable.Range(0, (int)ReserveFeature.LatestError).Select(_ => Series.Missing(range.Length))];
        Series[] speeds = [];
        for (int row = 0; row < range.Length; row++)
        {
            (HalfHour time, HalfHour issue) = (range.Start + row, Issues[row]);
            if (row == 0 || issue != Issues[row - 1] || !speeds.All(site => site.Range.Contains(time)))
            {
                var ahead = HalfHourRange.Of(time - 1, HalfHour.PerDay + 4);
                speeds = [.. inputs.Weather.Take(MostSites).Select(site => site.KnownAt(issue, ahead)[WeatherVariable.WindSpeed].Slice(ahead))];
            }

            AddCalendar(row, inputs.Calendar, inputs.Calendar.ToLocal(time));
            AddWeather(row, Sample.Known([.. speeds.Select(site => site[time])]), Sample.Known([.. speeds.Select(site => site[time] - site[time - 1])]));
            AddForecasts(row, (quantity, later) => screen.Forecast(quantity, issue, time + later, Faulty[row]));
            Set(ReserveFeature.LatestDemand, row, Latest(inputs[SystemQuantity.Demand].Outturn, issue, time));
            Set(ReserveFeature.LatestInterconnectorFlow, row, Latest(inputs[SystemQuantity.Interconnectors].Outturn, issue, time));
        }
    }

    public HalfHourRange Range { get; }

    public HalfHour[] Issues { get; }

    /// <summary>For each half-hour, the forecasts that were set aside.</summary>
    public SystemQuantity[][] Faulty { get; }

    public bool[] HasFaultyOutturn { get; }

    /// <summary>By <see cref="ReserveFeature"/>, up to the first that depends on the errors.</summary>
    public double[][] Columns { get; }

    private static double Latest(Series outturn, HalfHour issue, HalfHour time) =>
        Enumerable.Range(1, DaysLookedBack).Select(days => time.PlusDays(-days)).Where(past => past < issue).Select(past => outturn[past]).FirstOrDefault(double.IsFinite, double.NaN);

    private void Set(ReserveFeature feature, int row, double value) => Columns[(int)feature][row] = double.IsFinite(value) ? value : double.NaN;

    private void AddCalendar(int row, LocalCalendar calendar, LocalHalfHour local)
    {
        Set(ReserveFeature.TimeOfDay, row, local.OfDay / 2.0);
        Set(ReserveFeature.Month, row, local.Date.Month);
        Set(ReserveFeature.DayOfWeek, row, (local.OfWeek / HalfHour.PerDay) + 1);
        Set(ReserveFeature.BankHoliday, row, calendar.IsHoliday(local.Date) ? 1 : 0);
    }

    private void AddWeather(int row, double[] speeds, double[] changes)
    {
        Set(ReserveFeature.WindSpeedSpread, row, MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation(speeds));
        Set(ReserveFeature.WindSpeedChange, row, changes.Sum() / changes.Length);
    }

    /// <param name="forecast">Of a quantity, so many half-hours later.</param>
    private void AddForecasts(int row, Func<SystemQuantity, int, double> forecast)
    {
        double LoadFactor(SystemQuantity output, SystemQuantity capacity, int later = 0) => forecast(output, later) / forecast(capacity, 0);
        double demand = forecast(SystemQuantity.Demand, 0), wind = forecast(SystemQuantity.Wind, 0), solar = LoadFactor(SystemQuantity.Solar, SystemQuantity.SolarCapacity);
        double[] windNear = Sample.Sorted([.. Enumerable.Range(-Near, (2 * Near) + 1).Select(later => forecast(SystemQuantity.Wind, later))]);
        Set(ReserveFeature.EmbeddedWindLoadFactor, row, LoadFactor(SystemQuantity.EmbeddedWind, SystemQuantity.EmbeddedWindCapacity));
        Set(ReserveFeature.EmbeddedWindLoadFactorADayBefore, row, LoadFactor(SystemQuantity.EmbeddedWind, SystemQuantity.EmbeddedWindCapacity, -HalfHour.PerDay));
        Set(ReserveFeature.SolarLoadFactor, row, solar);
        Set(ReserveFeature.SolarLoadFactorChange, row, solar - LoadFactor(SystemQuantity.Solar, SystemQuantity.SolarCapacity, -1));
        Set(ReserveFeature.DemandForecast, row, demand);
        Set(ReserveFeature.DemandForecastChange, row, demand - forecast(SystemQuantity.Demand, -1));
        Set(ReserveFeature.WindForecast, row, wind);
        Set(ReserveFeature.WindLoadFactor, row, LoadFactor(SystemQuantity.Wind, SystemQuantity.WindCapacity));
        Set(ReserveFeature.WindForecastChange, row, wind - forecast(SystemQuantity.Wind, -4));
        Set(ReserveFeature.WindForecastRange, row, windNear.Length > 1 ? windNear[^1] - windNear[0] : double.NaN);
        Set(ReserveFeature.WindShareOfDemand, row, wind / demand);
    }
}

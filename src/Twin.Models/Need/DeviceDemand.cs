namespace Twin.Models;

/// <summary>The unmanaged demand of heat pumps or of EVs in any weather, in a unit of its own.</summary>
/// <param name="Basis">What it rests on, in words.</param>
/// <param name="Predict">From the temperature over <see cref="DemandFeatures.WeatherRange"/>, with none missing.</param>
internal sealed record DeviceDemand(string Basis, Func<HalfHourRange, Series, Series> Predict)
{
    private const int LeastTrialDays = 28;

    /// <summary>EVs use this much more for each degree that a day is under 10 °C. It is a round planning figure.</summary>
    private const double EvUsePerDegree = 0.01;

    /// <param name="temperatureC">The region's, for a trial that gives none.</param>
    /// <exception cref="InputException">A trial is too short, or is mixed with other files.</exception>
    public static DeviceDemand Of(NeedPart part, DeviceData[] files, Series temperatureC, LocalCalendar calendar)
    {
        string what = part == NeedPart.HeatPumps ? "Heat pumps" : "EVs", sources = string.Join(", ", files.Select(file => file.Source));
        if (files.FirstOrDefault(file => file.TrialKw.Length > 0) is { } trial)
        {
            return files.Length > 1 ? throw new InputException($"{sources}: give one trial, or profiles, and not several or both")
                : new DeviceDemand($"{what} are fitted to the trial in {sources}.", Fitted(trial, trial.TrialCelsius.CountKnown() > 0 ? trial.TrialCelsius : temperatureC, calendar));
        }

        DayShape[] shapes = [.. files.SelectMany(file => file.Shapes)];
        string basis = shapes.Length == 0 ? $"{what} follow a default profile of round planning figures, fitted to no trial." : $"{what} follow the daily shapes in {sources}; their response to temperature is a default.";
        return new DeviceDemand(basis, (range, celsius) => Profiled(part, shapes, range, celsius, calendar));
    }

    /// <summary>By weather year, in MW for each GWh of an average year.</summary>
    public Dictionary<int, Series> PerGwh(int trendYear, IEnumerable<int> weatherYears, Series temperatureC)
    {
        HalfHourRange range = NeedCalendar.Padded(trendYear), wider = DemandFeatures.WeatherRange(range);
        var climate = Climatology.Of(temperatureC);
        Dictionary<int, Series> years = weatherYears.ToDictionary(
            year => year, year => Predict(range, new Series(wider.Start, climate.Fill(NeedCalendar.Shift(temperatureC, wider, year - trendYear), wider, persists: true))));
        double gwh = years.Values.Average(year => year.Values.ToArray().Average()) * 8.766;
        return years.ToDictionary(year => year.Key, year => year.Value.Map(value => gwh > 0 ? value / gwh : 0));
    }

    private static Series Profiled(NeedPart part, DayShape[] shapes, HalfHourRange range, Series celsius, LocalCalendar calendar)
    {
        // A building feels the last day's weather, and so does not jump at midnight.
        var felt = new Series(celsius.Start, Smoothing.Trailing(celsius.Values.ToArray(), halfLifeHours: 12));
        (DayShape Shape, double Mean)[] all = [.. shapes.Select(shape => (shape, shape.Values.Average()))];
        return Series.From(range, time =>
        {
            LocalHalfHour local = calendar.ToLocal(time);
            bool rest = calendar.IsRestDay(local.Date);
            double hour = (local.OfDay + 0.5) / 2, use = 1 + (EvUsePerDegree * (10 - felt[time]));
            if (all.Length == 0)
            {
                return part == NeedPart.Evs ? use * NewAssets.EvKw(hour) : NewAssets.HeatKw(felt[time]) * NewAssets.HeatShape(hour) / NewAssets.Cop(celsius[time]);
            }

            // Neighbouring bands blend. Heat shapes say only when; EV profiles keep their size, so that weekends may differ.
            (double sum, double weights) = (0, 0);
            foreach ((DayShape shape, double mean) in all)
            {
                double weight = (shape.RestDay == !rest ? 1e-9 : 1) / (1e-3 + Math.Pow((shape.Celsius ?? felt[time]) - felt[time], 4));
                (sum, weights) = (sum + (weight * shape.Values[local.OfDay] / (part == NeedPart.Evs ? 1 : mean)), weights + weight);
            }

            return sum / weights * (part == NeedPart.Evs ? use : NewAssets.HeatKw(felt[time]) / NewAssets.Cop(celsius[time]));
        });
    }

    private static Func<HalfHourRange, Series, Series> Fitted(DeviceData trial, Series celsius, LocalCalendar calendar)
    {
        Series kw = Series.From(trial.TrialKw.Range, time => double.IsNaN(celsius[time]) ? double.NaN : trial.TrialKw[time]);
        if (kw.CountKnown() < LeastTrialDays * HalfHour.PerDay)
        {
            throw new InputException($"{trial.Source}: a trial needs {LeastTrialDays} days with a temperature, from its own temperature_c or the node's weather; it has {kw.CountKnown() / HalfHour.PerDay}");
        }

        Dictionary<WeatherVariable, Climatology> climate = new() { [WeatherVariable.Temperature] = Climatology.Of(celsius) };
        double[][] Columns(HalfHourRange range, Series given) =>
            DemandFeatures.Build(range, calendar, null, new WeatherFrame(variable => variable == WeatherVariable.Temperature ? given : Series.Empty), climate);
        double[][] columns = Columns(kw.Range, celsius);
        SplineBasis Day(int size) => SplineBasis.Cyclic(DemandFeatures.TimeOfDay, HalfHour.PerDay, size);
        SplineBasis Over(int column) => SplineBasis.Open(column, columns[column].Min(), columns[column].Max() + 0.1, 6, reach: 0.5);
        Gam gam = GamFitter.Fit(
            [
                new("time of day", Day(32)), new("rest days", Day(12)) { Multiplier = DemandFeatures.RestDay }, new("temperature", Over(DemandFeatures.Temperature)) { Redundancy = 12 },
                new("past temperature by time of day", Over(DemandFeatures.PastTemperature), Day(12)) { Redundancy = 12 },
            ],
            columns,
            kw.Values.ToArray(),
            robustPasses: 1);
        return (range, given) => new Series(range.Start, gam.Predict(Columns(range, given), range.Length)).Map(value => Math.Max(0, value));
    }
}

namespace Twin.Models;

/// <summary>What assets that are not there yet would do. The profiles are round planning figures, and are not fitted to any trial.</summary>
internal static class NewAssets
{
    private const double EvKwhADay = 7, HeatLossKwPerDegree = 0.2, HeatingBelowCelsius = 15.5, HotWaterKw = 0.3, UsualCelsius = 10;
    private const double LoadDeviation = 0.15, GenerationDeviation = 0.25, BatteryEfficiency = 0.88;

    /// <param name="context">At the node to which they connect.</param>
    /// <param name="weather">Around the horizon.</param>
    public static Delta Of(ScenarioEvent added, ForecastContext context, WeatherFrame weather)
    {
        HalfHourRange range = added.Span.Intersect(context.Horizon);
        if (added.Type is EventType.NewConnection or EventType.SolarUptake)
        {
            Node generator = context.Node with { Kind = NodeKind.Generator, Fuel = added.Fuel ?? "solar", LoadFactor = null };
            var features = new GeneratorFeatures(context, generator.FuelClass, context.Horizon, weather);
            double[] shares = DefaultOutput.LoadFactorsOf(generator, features);
            Series InMw(double[] values) => new Series(context.Issued, values).Slice(range).Map(share => share * added.Mw!.Value);
            Series samples = ErrorHistory.Assumed(context.Issued.UtcMidnight, GenerationDeviation, (int)generator.FuelClass);
            return Delta.OfGeneration(InMw(shares), new ErrorSamples(samples, InMw(GeneratorModel.ErrorShape(features, shares))).ToPart());
        }

        Series mw = Series.From(range, time => added.Count!.Value / 1000 * (added.Type == EventType.EvUptake
            ? EvKw(Hour(time, context))
            : HeatPumpKw(Hour(time, context), weather[WeatherVariable.Temperature][time] is var celsius and not double.NaN ? celsius : UsualCelsius)));
        return Delta.OfDemand(mw, ErrorPart.None with { Variance = mw.Map(value => Math.Pow(LoadDeviation * value, 2)) });
    }

    /// <summary>
    /// One cycle in each local day that flattens the node's flow as far as it can: it charges in the troughs what it gives back
    /// at the peaks. It starts the day with whatever charge that needs.
    /// </summary>
    public static Delta Battery(ScenarioEvent battery, Series netMw, LocalCalendar calendar) => Delta.OfDemand(Energy.Sum(calendar.Dates(netMw.Range).Select(date =>
    {
        Series day = netMw.Within(calendar.Day(date));
        (double power, double lowest, double highest) = (battery.Mw!.Value, day.Values.ToArray().Min(), day.Values.ToArray().Max());
        double Mwh(double level, int sign) => day.Values.ToArray().Sum(mw => Math.Clamp(sign * (mw - level), 0, power)) / 2;
        double meeting = Solve(level => (BatteryEfficiency * Mwh(level, -1)) - Mwh(level, 1), lowest, highest), given = Math.Min(battery.Mwh!.Value, Mwh(meeting, 1));
        double ceiling = Solve(level => given - Mwh(level, 1), meeting, highest), floor = Solve(level => (BatteryEfficiency * Mwh(level, -1)) - given, lowest, meeting);
        return day.Map(mw => Math.Clamp(floor - mw, 0, power) - Math.Clamp(mw - ceiling, 0, power));
    })));

    /// <summary>Unmanaged charging, mostly on coming home. Each bump has an area of 1 over the day.</summary>
    public static double EvKw(double hour) => EvKwhADay * ((0.6 * Bump(hour, 19.5, 2.3)) + (0.2 * Bump(hour, 1, 2)) + (0.2 * Bump(hour, 13, 3.5)));

    /// <summary>The heat that a home needs, on average over a day.</summary>
    public static double HeatKw(double celsius) => HotWaterKw + (HeatLossKwPerDegree * Math.Max(0, HeatingBelowCelsius - celsius));

    public static double Cop(double celsius) => Math.Clamp(2.4 + (0.08 * celsius), 1.5, 4);

    /// <summary>Its mean over the day is 1.</summary>
    public static double HeatShape(double hour) => 0.7 + (3.2 * Bump(hour, 7, 1.7)) + (4 * Bump(hour, 18, 2.5));

    private static double HeatPumpKw(double hour, double celsius) => HeatKw(celsius) / Cop(celsius) * HeatShape(hour);

    private static double Hour(HalfHour time, ForecastContext context) => (context.Calendar.ToLocal(time).OfDay + 0.5) / 2;

    private static double Bump(double hour, double centre, double width) => Math.Exp(-0.5 * Math.Pow(Math.IEEERemainder(hour - centre, 24) / width, 2)) / (width * Math.Sqrt(2 * Math.PI));

    /// <summary>Where a rising function crosses zero.</summary>
    private static double Solve(Func<double, double> rising, double low, double high)
    {
        for (int step = 0; step < 40; step++)
        {
            (low, high) = rising((low + high) / 2) < 0 ? ((low + high) / 2, high) : (low, (low + high) / 2);
        }

        return (low + high) / 2;
    }
}

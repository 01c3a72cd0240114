using static Twin.Models.GeneratorFeatures;

namespace Twin.Models;

/// <summary>A generator's load factor, as the experts see it.</summary>
internal sealed class GeneratorSubject : Subject
{
    /// <summary>How far back the boosted curve is adapted. The trees have seen little of these days.</summary>
    private const int AdaptedDays = 28;

    private readonly GeneratorState state;
    private readonly GeneratorFeatures features;
    private readonly WeatherFrame weather;
    private readonly Series capacityMw;
    private readonly double mostGrowth;

    private GeneratorSubject(ForecastContext context, GeneratorState state, Series shares, Series capacityMw, WeatherFrame weather, GeneratorFeatures features)
        : base(context, shares, new Series(features.Range.Start, state.Model.Predict(context.Node, features))) =>
        (this.state, this.features, this.weather, this.capacityMw, mostGrowth) = (state, features, weather, capacityMw, state.Model.MostGrowth(state.Errors));

    public override Series Corrected => Modelled.Slice(Context.Horizon);

    public override Series PastErrors => Series.From(
        state.Errors.Range.Intersect(Modelled.Range), time => state.Errors[time] * GeneratorModel.ErrorShape(features, time - Modelled.Start, Modelled[time]));

    public override double LeastError => 1e-4;

    public override bool UsesWeather => state.Model.UsesWeather;

    public override bool FollowsTheWeek => features.Fuel == FuelClass.Other;

    /// <param name="dayAhead">Takes each day's weather as it was forecast the day before.</param>
    public static GeneratorSubject Of(ForecastContext context, GeneratorState state, Capacity capacity, MeterHistory meter, HalfHourRange range, bool dayAhead)
    {
        WeatherFrame weather = dayAhead && context.HasWeatherForecasts ? context.DayAheadWeather(WeatherRange(range), range) : context.KnownWeather(WeatherRange(range));
        return new GeneratorSubject(
            context,
            state,
            capacity.LoadFactors(context.Node, meter).Within(range).KnownBefore(context.Issued),
            capacity.Over(context.Horizon, context.Node, meter.CapacityMw),
            weather,
            new GeneratorFeatures(context, state.Model.Fuel, range, weather));
    }

    public override double MwPerUnit(HalfHour time) => capacityMw[time];

    public override double Limit(HalfHour time, double value) => features.IsNight(time - Modelled.Start) ? 0 : Math.Clamp(value, 0, 1);

    /// <summary>Without its weather, a past half-hour says nothing of how the model is out.</summary>
    public override double Trust(HalfHour time) => UsesWeather && features.LacksDrive(time - Modelled.Start) ? 0 : 1;

    public override double PriorWeight(Expert expert, int leadDays) => (expert, FollowsTheWeek) switch
    {
        (Expert.Corrected, _) => 0.1,
        (Expert.Adaptive, _) => 0.4,
        (Expert.Persistent, true) => 0.8 / (2 + leadDays),
        (Expert.Persistent, false) => 0.1 / (1 + leadDays),
        (Expert.Boosted, true) => 0.1,
        (Expert.Boosted, false) => 0.45,
        _ => 0.05,
    };

    public override (Series? Boosted, Adaptation Adapted) Consult(Booster? booster)
    {
        var range = new HalfHourRange(Context.LearnsUntil.PlusDays(-AdaptedDays), Context.Horizon.End);
        Series curve = booster?.Predict(this, range, _ => 0) ?? Modelled.Slice(range);
        double[][] columns = [features.Columns[TimeOfDay][(range.Start - Modelled.Start)..], curve.Values.ToArray()];
        static SplineBasis Day(int size) => SplineBasis.Cyclic(0, HalfHour.PerDay, size);
        RidgeTerm[] terms = FollowsTheWeek
            ? [new(new Term("level"), 1), new(new Term("time of day", Day(24)), 5)]
            : [new(new Term("gain") { Multiplier = 1 }, 15), new(new Term("gain by time of day", Day(8)) { Multiplier = 1 }, 15)];
        return (booster is null ? null : curve.Slice(Context.Horizon), new Adaptation(this, curve, terms, columns, proportional: !FollowsTheWeek));
    }

    public override BoostRows RowsFor(HalfHour[] times, Func<HalfHour, int> leadOf) => GeneratorBoostRows.For(times, features, weather, Modelled);

    public override (double Shape, double[] Conditions) ConditionsAt(HalfHour time, double forecast)
    {
        (int row, double share) = (time - Modelled.Start, Math.Clamp(forecast, 0, 1));
        var conditions = new double[ScaleModel.Conditions];
        conditions[0] = 1;
        conditions[1] = 4 * (share - 0.4);
        Spread(conditions.AsSpan(4, 6), 5 * Math.Sqrt(share));
        Spread(conditions.AsSpan(10, 8), features.Columns[TimeOfDay][row] / 6);
        if (features.Fuel != FuelClass.Other && !features.LacksDrive(row))
        {
            // Errors lean up under a dull sky and down under a clear one, and are large while the wind changes.
            double drive = features.Columns[Drive][row];
            double unusual = features.Fuel == FuelClass.Solar
                ? Math.Min(1.2, drive / (0.02 + (Sun.ClearSky(features.Columns[SunHeight][row]) / 1000))) - 0.6
                : Math.Min(1, Math.Abs(drive - features.Columns[WideDrive][row]) / 4);
            (conditions[2], conditions[3]) = (4 * unusual, 4 * unusual * unusual);
        }

        return (GeneratorModel.ErrorShape(features, row, share), conditions);
    }

    /// <summary>Errors grow with lead up to those of climatology, which they reach at once where the weather ends.</summary>
    public override double Growth(HalfHour time, int lead, bool weatherIsForecast) =>
        features.LacksDrive(time - Modelled.Start) ? mostGrowth : Math.Min(mostGrowth, ErrorHistory.Growth(lead, weatherIsForecast));

    public override MemberSpread? EvaluateMembers() => !UsesWeather ? null : MemberSpread.Evaluate(Context, WeatherRange, (range, member) =>
        new Series(range.Start, state.Model.Predict(Context.Node, new GeneratorFeatures(Context, features.Fuel, range, member))).Minus(Modelled));

    public override Explanation Explain()
    {
        var normal = new Series(Context.Issued, state.Model.Predict(Context.Node, new GeneratorFeatures(Context, features.Fuel, Context.Horizon, WeatherFrame.Empty)));
        Series driven = Corrected.Minus(normal), none = Series.Constant(Context.Horizon, 0);
        return new Explanation(normal, none, features.Fuel == FuelClass.Solar ? driven : none, features.Fuel == FuelClass.Wind ? driven : none);
    }
}

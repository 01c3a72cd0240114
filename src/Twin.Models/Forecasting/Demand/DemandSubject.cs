using static Twin.Models.DemandFeatures;

namespace Twin.Models;

/// <summary>A node's underlying demand, as the experts see it.</summary>
internal sealed class DemandSubject : Subject
{
    public const double WideningWithoutWeather = 1.5;

    /// <summary>Modelled generation misses by about this share of itself.</summary>
    private const double StandInError = 0.3;

    private const int FortnightHours = 14 * 24;

    private readonly DemandModel model;
    private readonly Observations flows;
    private readonly WeatherFrame weather;
    private readonly double[][] columns;
    private readonly double usualMiss, meanMw, deviationMw;
    private readonly double[] warmth;

    /// <param name="range">Null for that of a run.</param>
    public DemandSubject(ForecastContext context, DemandModel model, Series demand, Observations flows, HalfHourRange? range = null)
        : this(context, model, demand, flows, range ?? RangeFor(context), context.KnownWeather(WeatherRange(range ?? RangeFor(context))))
    {
    }

    private DemandSubject(ForecastContext context, DemandModel model, Series demand, Observations flows, HalfHourRange range, WeatherFrame weather)
        : this(context, model, demand, flows, range, weather, Build(range, context.Calendar, model.Place, weather, model.Climate))
    {
    }

    private DemandSubject(ForecastContext context, DemandModel model, Series demand, Observations flows, HalfHourRange range, WeatherFrame weather, double[][] columns)
        : base(context, demand.Within(range).KnownBefore(context.Issued), new Series(range.Start, model.Gam.Predict(columns, range.Length)))
    {
        (this.model, this.flows, this.weather, this.columns) = (model, flows, weather, columns);
        usualMiss = double.MaxNumber(LeastError, Sample.MeanAbsolute(Observed.Minus(Modelled).Values));
        meanMw = Sample.Known(Modelled.Values).DefaultIfEmpty().Average();
        deviationMw = double.MaxNumber(10 * LeastError, Sample.MeanAbsolute(Modelled.Map(mw => mw - meanMw).Values));
        warmth = columns[RecentTemperature] is { } celsius ? Departures(celsius, 3) : new double[range.Length];
    }

    public Series Optimised { get; init; } = Series.Empty;

    public Series OptimisedErrors { get; init; } = Series.Empty;

    public override Series Corrected => Optimised;

    public override Series PastErrors => OptimisedErrors;

    public override double LeastError => Math.Max(1e-5, 1e-4 * model.PeakMw);

    public override bool UsesWeather => model.Climate.Count > 0;

    public override bool FollowsTheWeek => true;

    /// <summary>A net reading counts as soon as it comes, but for less where much of the generation added to it is only modelled.</summary>
    public override double Trust(HalfHour time) =>
        flows[time].Has(Quality.Provisional) ? 1 / (1 + Math.Pow(StandInError * flows[time].Generation / usualMiss, 2)) : 1;

    public override double PriorWeight(Expert expert, int leadDays) => expert switch
    {
        Expert.Corrected => 0.05,
        Expert.Adaptive => 0.5 - (0.45 / (1 + leadDays)),
        Expert.Persistent => 0.5 / (1 + leadDays),
        Expert.Boosted => 0.45,
        _ => 0.03,
    };

    public override (Series? Boosted, Adaptation Adapted) Consult(Booster? booster)
    {
        // The regression reads the model's columns, and three of its own after them.
        (int weekday, int warmer, int higher) = (columns.Length, columns.Length + 1, columns.Length + 2);
        double[][] extended = [.. columns, Weekdays(), warmth, Departures(Modelled.Values.ToArray(), deviationMw)];
        static SplineBasis Day(int size) => SplineBasis.Cyclic(TimeOfDay, HalfHour.PerDay, size);
        RidgeTerm[] terms =
        [
            new(new Term("level"), 1),
            new(new Term("time of day", Day(12)), 10),
            new(new Term("fine time of day", Day(48)), 25),
            new(new Term("rest days", Day(12)) { Multiplier = RestDay }, 8),
            new(new Term("weekday", Day(4)) { Factor = weekday, Levels = 7 }, 40),
            new(new Term("temperature", Day(4)) { Multiplier = warmer }, 80),
            new(new Term("gain") { Multiplier = higher }, 100),
        ];
        return (booster?.Predict(this, Context.Horizon, time => time - Context.Issued), new Adaptation(this, Modelled, terms, extended, proportional: false));
    }

    public override BoostRows RowsFor(HalfHour[] times, Func<HalfHour, int> leadOf) => new DemandBoostRows(this, columns, Weekdays()).For(times, leadOf);

    public override (double Shape, double[] Conditions) ConditionsAt(HalfHour time, double forecast)
    {
        int row = time - Modelled.Start;
        var conditions = new double[ScaleModel.Conditions];
        conditions[0] = 1;
        conditions[1] = 2 * Math.Sqrt(Math.Max(0, columns[Irradiance]?[row] ?? 0));
        conditions[2] = columns[Holiday][row] > 0 || columns[ChristmasDay][row] >= 0 ? 1 : 0;
        conditions[3] = columns[RestDay][row] / 2;
        conditions[4] = Math.Clamp((forecast - meanMw) / deviationMw, -4, 4) / 3;
        conditions[5] = Math.Min(3, Math.Abs(warmth[row])) / 3;
        Spread(conditions.AsSpan(6), columns[TimeOfDay][row] / 4);
        return (1, conditions);
    }

    public override double Growth(HalfHour time, int lead, bool weatherIsForecast) =>
        Math.Max(ErrorHistory.Growth(lead, weatherIsForecast), model.Climate.Keys.Any(variable => double.IsNaN(weather[variable][time])) ? WideningWithoutWeather : 0);

    /// <summary>Only the terms that read the weather differ between members.</summary>
    public override MemberSpread? EvaluateMembers()
    {
        Gam felt = model.Gam.PartReading(column => column >= Temperature);
        double[][]? columns = null;
        Series? onSingleRun = null;
        Series Felt(double[][] some, HalfHourRange range) => new(range.Start, felt.Predict(some, range.Length));
        return !UsesWeather ? null : MemberSpread.Evaluate(Context, WeatherRange, (range, member) =>
        {
            columns ??= ColumnsOver(range);
            return Felt(WithSharedWeather(columns, range, member, model.Climate), range).Minus(onSingleRun ??= Felt(columns, range));
        });
    }

    public override Explanation Explain()
    {
        double[][] built = ColumnsOver(Context.Horizon);
        Series Knowing(params WeatherVariable[] known) => Predict(built, Context.Horizon, new WeatherFrame(variable => known.Contains(variable) ? weather[variable] : Series.Empty));
        Series normal = Knowing(), warmed = Knowing(WeatherVariable.Temperature), lit = Knowing(WeatherVariable.Temperature, WeatherVariable.Irradiance);
        return new Explanation(normal, warmed.Minus(normal), lit.Minus(warmed), Knowing([.. Variables]).Minus(lit));
    }

    /// <summary>Each value less the mean of the last weeks, in units of the scale.</summary>
    private static double[] Departures(double[] values, double scale)
    {
        double start = values.Take(HalfHour.PerWeek).DefaultIfEmpty().Average();
        double[] usual = Smoothing.Trailing([start, .. values], FortnightHours);
        return [.. values.Select((value, row) => (value - usual[row + 1]) / scale)];
    }

    private double[][] ColumnsOver(HalfHourRange range) => [.. columns.Select(column => column?[(range.Start - Modelled.Start)..(range.End - Modelled.Start)]!)];

    private Series Predict(double[][] built, HalfHourRange range, WeatherFrame other) => new(range.Start, model.Gam.Predict(WithWeather(built, range, other, model.Climate), range.Length));

    /// <summary>From 0 on Monday, with a holiday as a Sunday.</summary>
    private double[] Weekdays()
    {
        var weekdays = new double[Modelled.Length];
        for (int row = 0, day = 0; row < weekdays.Length; row++)
        {
            day = row > 0 && columns[TimeOfDay][row] > columns[TimeOfDay][row - 1] ? day : Context.Calendar.ToLocal(Modelled.Start + row).OfWeek / HalfHour.PerDay;
            weekdays[row] = columns[Holiday][row] > 0 ? 6 : day;
        }

        return weekdays;
    }
}

namespace Twin.Models;

/// <summary>The experts of a blend. Their order is stored: add only at the end.</summary>
internal enum Expert
{
    /// <summary>The optimised forecast.</summary>
    Corrected,

    /// <summary>A forgetting regression of what the model has lately missed.</summary>
    Adaptive,

    /// <summary>The adaptive one, with its latest errors carried forward.</summary>
    Persistent,

    /// <summary>LightGBM on calendar, weather and lags.</summary>
    Boosted,

    /// <summary>The same half-hour in the last 6 weeks and 49 to 55 weeks ago.</summary>
    Analogue,
}

/// <summary>What the experts forecast at one issue: a node's underlying demand in MW, or a generator's load factor.</summary>
/// <param name="observed">Valid values before the issue.</param>
/// <param name="modelled">The additive model, over the past that the experts look at and the horizon.</param>
internal abstract class Subject(ForecastContext context, Series observed, Series modelled)
{
    public const int PastDays = 56;

    public ForecastContext Context => context;

    public Series Observed => observed;

    public Series Modelled => modelled;

    /// <summary>The optimised forecast's day-ahead errors, from which the bands begin.</summary>
    public abstract Series PastErrors { get; }

    /// <summary>An error too small to tell from none.</summary>
    public abstract double LeastError { get; }

    public abstract bool UsesWeather { get; }

    /// <summary>Whether like half-hours of other weeks say anything of it.</summary>
    public abstract bool FollowsTheWeek { get; }

    /// <summary>The optimised forecast.</summary>
    public abstract Series Corrected { get; }

    /// <summary>The range of <see cref="Modelled"/> for a run.</summary>
    public static HalfHourRange RangeFor(ForecastContext context) => new(context.LearnsUntil.PlusDays(-PastDays), context.Horizon.End);

    /// <summary>The MW of one unit.</summary>
    public virtual double MwPerUnit(HalfHour time) => 1;

    /// <summary>The nearest value that is possible at the time.</summary>
    public virtual double Limit(HalfHour time, double value) => value;

    /// <summary>From 0 to 1: how far an observed value can be believed.</summary>
    public virtual double Trust(HalfHour time) => 1;

    /// <summary>The weight that each expert starts with; they need not sum to 1.</summary>
    public abstract double PriorWeight(Expert expert, int leadDays);

    /// <returns>The boosted forecast, null without a booster, and the adaptive ones.</returns>
    public abstract (Series? Boosted, Adaptation Adapted) Consult(Booster? booster);

    /// <summary>Rows for the booster at the times, which must be in the range of <see cref="Modelled"/>.</summary>
    /// <param name="leadOf">How many half-hours before a time it is forecast.</param>
    public abstract BoostRows RowsFor(HalfHour[] times, Func<HalfHour, int> leadOf);

    /// <summary>What the size of an error is proportional to, 0 where there can be none, and the conditions of <see cref="ScaleModel"/>.</summary>
    public abstract (double Shape, double[] Conditions) ConditionsAt(HalfHour time, double forecast);

    /// <summary>How many times a day-ahead error one is assumed to be, before anything is learned of its lead.</summary>
    /// <param name="lead">Half-hours from the last reading, or from when one was due.</param>
    public abstract double Growth(HalfHour time, int lead, bool weatherIsForecast);

    /// <summary>Null where no ensemble is known.</summary>
    public abstract MemberSpread? EvaluateMembers();

    /// <summary>The additive model's forecast in parts.</summary>
    public abstract Explanation Explain();

    /// <summary>Shares a value among evenly spaced knots, as straight lines between them.</summary>
    /// <param name="position">From 0 at the first knot. At the count of knots it is back at the first.</param>
    protected static void Spread(Span<double> knots, double position)
    {
        int before = (int)position;
        knots[before % knots.Length] += 1 - (position - before);
        knots[(before + 1) % knots.Length] += position - before;
    }
}

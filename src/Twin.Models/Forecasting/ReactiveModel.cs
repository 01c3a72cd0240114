namespace Twin.Models;

/// <summary>Net reactive power over the horizon, as a daily shape plus a share of the net flow, from the last weeks' readings.</summary>
internal sealed record ReactiveModel(Series BaseMvar, double MvarPerMw)
{
    private const int Days = 28, RecentDays = 7;
    private const double HalfLifeDays = 7;

    /// <summary>Null where the last week has under a day of reactive readings.</summary>
    public static ReactiveModel? Fit(ForecastContext context, MeterHistory meter, Observations observed)
    {
        if (meter.Mvar.Within(new HalfHourRange(context.LearnsUntil.PlusDays(-RecentDays), context.Issued)).CountKnown() < HalfHour.PerDay)
        {
            return null;
        }

        var range = new HalfHourRange(context.LearnsUntil.PlusDays(-Days), context.Horizon.End);
        int sign = context.Node.IsGenerator ? -1 : 1;
        Series mvar = Series.From(range, time => time < context.Issued && observed[time].Fault == Fault.None && !double.IsNaN(meter.Mw[time]) ? sign * meter.Mvar[time] : double.NaN);
        Series mw = Series.From(range, time => double.IsNaN(mvar[time]) ? double.NaN : sign * meter.Mw[time]);
        if (mw.CountKnown() == 0)
        {
            return null;
        }

        double meanMw = Sample.Known(mw.Values).Average(), meanMvar = Sample.Known(mvar.Values).Average();
        double spreadMw = Math.Max(1e-6, Sample.MeanAbsolute(mw.Map(value => value - meanMw).Values));
        double[][] calendar = DemandFeatures.Build(range, context.Calendar, null, WeatherFrame.Empty, new Dictionary<WeatherVariable, Climatology>());
        double[][] With(Func<HalfHour, double> mwAt) => [.. calendar, Series.From(range, time => (mwAt(time) - meanMw) / spreadMw).Values.ToArray()];
        static SplineBasis Day(int size) => SplineBasis.Cyclic(DemandFeatures.TimeOfDay, HalfHour.PerDay, size);
        RidgeTerm[] terms =
        [
            new(new Term("level"), 0.1), new(new Term("active power") { Multiplier = calendar.Length }, 0.1),
            new(new Term("time of day", Day(24)), 1), new(new Term("rest days", Day(12)) { Multiplier = DemandFeatures.RestDay }, 2),
        ];
        double[] weights = Series.From(range, time => double.Exp2((time - context.Issued) / (HalfLifeDays * HalfHour.PerDay))).Values.ToArray();
        Gam fitted = RidgeFitter.Fit(terms, With(time => mw[time]), mvar.Map(value => value - meanMvar).Values.ToArray(), weights);
        double[] idle = fitted.Predict(With(_ => 0), range.Length);
        return new ReactiveModel(new Series(range.Start, idle).Slice(context.Horizon).Map(value => value + meanMvar), fitted.Predict(With(_ => 1), 1)[0] - idle[0]);
    }

    public static ReactiveModel Read(BinaryReader reader) => new(reader.ReadSeries(), reader.ReadDouble());

    public Series At(Series netMw) => Series.From(netMw.Range, time => BaseMvar.NearestDay(time) + (MvarPerMw * netMw[time]));

    public void Write(BinaryWriter writer)
    {
        writer.Write(BaseMvar);
        writer.Write(MvarPerMw);
    }
}

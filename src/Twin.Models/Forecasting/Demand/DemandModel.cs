namespace Twin.Models;

/// <summary>The numbers are stored: never change one.</summary>
internal enum DemandMethod
{
    Constant = 0,
    Profile = 1,
    Gam = 2,
}

/// <summary>The original forecast of underlying demand. Immutable.</summary>
/// <param name="PeakMw">The size of the load at its highest, outliers aside.</param>
/// <param name="Place">Where the sun is seen from; null if the model does not look.</param>
/// <param name="Climate">The weather variables that the model reads, with their means.</param>
internal sealed record DemandModel(
    DemandMethod Method, Training Training, Gam Gam, double PeakMw, GeoPoint? Place, IReadOnlyDictionary<WeatherVariable, Climatology> Climate) : IFittedModel
{
    /// <summary>Below this a feeder's readings are mostly the jitter of its meter. A secondary is metered for such loads.</summary>
    public const double TinyMw = 0.1;

    private const double HalfLifeDays = 365;
    private const int RobustPasses = 2;

    public string Name => Method.ToString().ToLowerInvariant();

    public bool IsFull => Method == DemandMethod.Gam;

    /// <param name="demand">From its first value to its last; not empty.</param>
    public static DemandModel Fit(ForecastContext context, Series demand)
    {
        var training = Training.Of(context.Issued, demand);
        Series lastYear = demand.Within(new(demand.Range.End.PlusDays(-365), demand.Range.End));
        double peak = Sample.Quantile(Sample.RoughlySorted(lastYear.Map(Math.Abs).Values), 0.99);
        Dictionary<WeatherVariable, Climatology> climate = [];
        if (IsTiny(context.Node, peak) || training.Rows < HalfHour.PerDay)
        {
            return new(DemandMethod.Constant, training, new Gam([], Sample.Known(lastYear.Values).Average(), [], []), peak, null, climate);
        }

        if (training.Rows < Training.FewestRows)
        {
            Term[] daily = [new("time of day", SplineBasis.Cyclic(DemandFeatures.TimeOfDay, HalfHour.PerDay, 24))];
            Gam profile = GamFitter.Fit(daily, DemandFeatures.Build(demand.Range, context.Calendar, null, WeatherFrame.Empty, climate), demand.Values.ToArray());
            return new(DemandMethod.Profile, training, profile, peak, null, climate);
        }

        WeatherFrame weather = context.KnownWeather(DemandFeatures.WeatherRange(demand.Range));
        climate = DemandFeatures.Variables
            .Where(variable => Training.IsCovered(demand, weather[variable]))
            .ToDictionary(variable => variable, variable => Climatology.Of(weather[variable]));
        double[][] columns = DemandFeatures.Build(demand.Range, context.Calendar, context.Location, weather, climate);
        Gam gam = GamFitter.Fit(DemandTerms.For(training, columns), columns, demand.Values.ToArray(), Smoothing.Recency(demand.Length, HalfLifeDays), RobustPasses);
        return new(DemandMethod.Gam, training, gam, peak, context.Location, climate);
    }

    public static bool IsTiny(Node node, double peakMw) => peakMw < TinyMw && node.Kind != NodeKind.Secondary;

    public static DemandModel Read(BinaryReader reader) => new(
        (DemandMethod)reader.ReadByte(),
        Training.Read(reader),
        Gam.Read(reader),
        reader.ReadDouble(),
        reader.ReadBoolean() ? new GeoPoint(reader.ReadDouble(), reader.ReadDouble()) : null,
        reader.ReadList(() => ((WeatherVariable)reader.ReadByte(), Climatology.Read(reader))).ToDictionary());

    /// <param name="weather">Over <see cref="DemandFeatures.WeatherRange"/>.</param>
    public Series Predict(HalfHourRange range, LocalCalendar calendar, WeatherFrame weather) =>
        new(range.Start, Gam.Predict(DemandFeatures.Build(range, calendar, Place, weather, Climate), range.Length));

    public void Write(BinaryWriter writer)
    {
        writer.Write((byte)Method);
        Training.Write(writer);
        Gam.Write(writer);
        writer.Write(PeakMw);
        writer.Write(Place is not null);
        if (Place is { } place)
        {
            writer.Write(place.Lat);
            writer.Write(place.Lon);
        }

        writer.WriteList([.. Climate.OrderBy(pair => pair.Key)], pair =>
        {
            writer.Write((byte)pair.Key);
            pair.Value.Write(writer);
        });
    }
}

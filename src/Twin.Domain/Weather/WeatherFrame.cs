namespace Twin.Domain;

/// <summary>One series for each weather variable. A variable that the source lacks is empty. Immutable.</summary>
internal sealed class WeatherFrame
{
    private readonly Series[] variables;

    public WeatherFrame(Func<WeatherVariable, Series> seriesOf)
    {
        variables = [.. WeatherVariables.All.Select(seriesOf)];
        Range = variables.Aggregate(default(HalfHourRange), (range, series) => range.Cover(series.Range));
    }

    public static WeatherFrame Empty { get; } = new(_ => Series.Empty);

    public HalfHourRange Range { get; }

    public Series this[WeatherVariable variable] => variables[(int)variable];

    /// <summary>The layers within the range. Where several have a value, the last one stands.</summary>
    public static WeatherFrame Layered(HalfHourRange range, IReadOnlyCollection<WeatherFrame> layers) => new(variable =>
        layers.Any(layer => layer[variable].Length > 0) ? Series.Layered(range, layers.Select(layer => layer[variable])) : Series.Empty);

    public WeatherFrame Within(HalfHourRange range) => new(variable => this[variable].Within(range));

    public bool SameAs(WeatherFrame other) => WeatherVariables.All.All(variable => this[variable].SameAs(other[variable]));
}

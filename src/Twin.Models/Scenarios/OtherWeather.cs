namespace Twin.Models;

/// <summary>Evaluates a node's additive model again in changed weather.</summary>
internal static class OtherWeather
{
    /// <summary>What the change adds to its demand, or to a generator's export, in MW over the horizon.</summary>
    public static Series Shift(NodeModelState state, ForecastContext context, ScenarioEvent change)
    {
        HalfHourRange horizon = context.Horizon;
        if (state is GeneratorState generator)
        {
            WeatherFrame known = context.KnownWeather(GeneratorFeatures.WeatherRange(horizon));
            Series Export(WeatherFrame weather) => new(horizon.Start, generator.Model.Predict(context.Node, new GeneratorFeatures(context, generator.Model.Fuel, horizon, weather)));
            Series capacity = generator.Capacity.Over(horizon, context.Node, Series.Empty), shift = Export(Changed(known, change)).Minus(Export(known));
            return Series.From(horizon, time => shift[time] * capacity.OrZero(time));
        }

        // Where no weather is known, the change is to the season's normal.
        DemandModel model = ((DemandState)state).Model;
        HalfHourRange range = DemandFeatures.WeatherRange(horizon);
        WeatherFrame forecast = context.KnownWeather(range), filled = new(variable =>
            model.Climate.GetValueOrDefault(variable) is { } normal ? new Series(range.Start, normal.Fill(forecast[variable], range, persists: variable != WeatherVariable.Irradiance)) : Series.Empty);
        return model.Predict(horizon, context.Calendar, Changed(filled, change)).Minus(model.Predict(horizon, context.Calendar, filled));
    }

    public static WeatherFrame Changed(WeatherFrame weather, ScenarioEvent change) => new(variable => Series.From(weather[variable].Range, time => (change.Span.Contains(time), variable) switch
    {
        (true, WeatherVariable.Temperature) => weather[variable][time] + (change.TemperatureC ?? 0),
        (true, WeatherVariable.Irradiance) => weather[variable][time] * (change.IrradianceFactor ?? 1),
        (true, WeatherVariable.WindSpeed) => weather[variable][time] * (change.WindFactor ?? 1),
        _ => weather[variable][time],
    }));

    /// <summary>A node with a model of its own changes as that model says, so its effect is what its children's changes leave of that.</summary>
    /// <param name="shifts">Of the nodes that have models, by id.</param>
    public static List<Effect> Effects(Network network, Node top, IReadOnlyDictionary<string, Series> shifts)
    {
        List<Effect> effects = [];
        Series DemandShift(Node node)
        {
            Series below = Energy.Sum(network.FedBy(node.Id).Select(DemandShift)), own = shifts.GetValueOrDefault(node.Id, Series.Empty);
            Series added = Series.From(own.Range, time => own[time] - below.OrZero(time));
            effects.AddRange(Sample.MeanAbsolute(added.Values) > 0 ? [new(node.Id, node.IsGenerator ? Delta.OfGeneration(added) : Delta.OfDemand(added))] : []);
            return node.IsGenerator ? Series.Empty : own.Length > 0 ? own : below;
        }

        DemandShift(top);
        return effects;
    }
}

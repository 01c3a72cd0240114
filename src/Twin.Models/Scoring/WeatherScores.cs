namespace Twin.Models;

/// <param name="LeadDay">0 is the first 24 hours after the issue.</param>
/// <param name="Bias">Forecast less observed, in the variable's own unit.</param>
internal sealed record WeatherScore(string Source, string Variable, int LeadDay, long HalfHours, double MeanAbsoluteError, double Bias);

/// <summary>Scores each source's weather forecasts against what was later observed.</summary>
internal sealed class WeatherScores
{
    private static readonly WeatherVariable[] Scored = [WeatherVariable.Temperature, WeatherVariable.Irradiance, WeatherVariable.WindSpeed];

    private readonly Dictionary<(string Source, WeatherVariable Variable, int LeadDay), (long Count, double Absolute, double Sum)> tallies = [];

    public IEnumerable<WeatherScore> Scores => tallies.OrderBy(tally => (tally.Key.Variable, tally.Key.LeadDay)).ThenBy(tally => tally.Key.Source, StringComparer.Ordinal).Select(tally =>
        new WeatherScore(tally.Key.Source, tally.Key.Variable.Column(), tally.Key.LeadDay, tally.Value.Count, tally.Value.Absolute / tally.Value.Count, tally.Value.Sum / tally.Value.Count));

    public void Enter(string source, HalfHour issued, WeatherFrame forecast, WeatherFrame observed)
    {
        foreach (WeatherVariable variable in Scored)
        {
            foreach (HalfHour time in new HalfHourRange(issued, forecast.Range.End).Intersect(observed.Range).Times)
            {
                if (forecast[variable][time] - observed[variable][time] is var error and not double.NaN)
                {
                    (string, WeatherVariable, int) key = (source, variable, (time - issued) / HalfHour.PerDay);
                    (long count, double absolute, double sum) = tallies.GetValueOrDefault(key);
                    tallies[key] = (count + 1, absolute + Math.Abs(error), sum + error);
                }
            }
        }
    }
}

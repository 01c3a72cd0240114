namespace Twin.Models;

/// <summary>What is scored: each model, and the best one on each source of weather alone. The order is stored: add only at the end.</summary>
internal enum ScoredForecast
{
    Best,
    Optimised,
    Original,
    SingleRun,
    Ensemble,
}

/// <summary>How a node's forecasts of one local day fared, by how many days before it they were issued.</summary>
internal sealed class DayScores(DateOnly date, ErrorTally[] tallies)
{
    /// <summary>D to D+10.</summary>
    public const int Horizons = 11;

    private const byte Format = 1;

    public static IReadOnlyList<ScoredForecast> Forecasts { get; } = Enum.GetValues<ScoredForecast>();

    public DateOnly Date => date;

    public bool IsEmpty => tallies.All(tally => tally.Count == 0);

    public ErrorTally this[ScoredForecast forecast, int horizon] => tallies.ElementAtOrDefault(((int)forecast * Horizons) + horizon);

    public static DayScores Empty(DateOnly date) => new(date, new ErrorTally[Forecasts.Count * Horizons]);

    public static DayScores FromBytes(DateOnly date, byte[] block) => BlockEncoding.Decode(block, Format, (reader, _) => new DayScores(date, reader.ReadArray<ErrorTally>()));

    /// <summary>Enters a run at its horizon, in place of any other that was issued on the same local day.</summary>
    /// <param name="actualNet">Over the day.</param>
    public void Enter(Node node, NodeForecast run, int horizon, Series actualNet)
    {
        foreach (ScoredForecast forecast in Forecasts)
        {
            ErrorTally Of(ForecastModel model) => ErrorTally.OfDay(actualNet, run[model].NetAt, run[model].Bands);
            ErrorTally OfSource(Series? net) => net is null ? default : ErrorTally.OfDay(actualNet, time => net[time], null);
            ErrorTally tally = forecast switch
            {
                ScoredForecast.Best => Of(ForecastModel.Best),
                ScoredForecast.Optimised => Of(ForecastModel.Optimised),
                ScoredForecast.Original => Of(ForecastModel.Original),
                ScoredForecast.SingleRun => OfSource(run.Ensemble?.SingleRunNet),
                _ => OfSource(run.Ensemble?.MeanNet),
            };

            // A generator's bias is that of its export.
            tallies[((int)forecast * Horizons) + horizon] = node.IsGenerator ? tally with { Signed = -tally.Signed } : tally;
        }
    }

    public byte[] ToBytes() => BlockEncoding.Encode(Format, writer => writer.WriteArray<ErrorTally>(tallies));
}

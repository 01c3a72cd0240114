using Microsoft.Extensions.Options;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>What the node grains of a silo share.</summary>
internal sealed record NodeServices(
    NetworkStore Networks,
    GrainStateStore States,
    HistoryStore Histories,
    ForecastStore Forecasts,
    ScoreStore Scores,
    WeatherStore Weather,
    RulingStore Rulings,
    IUplink Uplink,
    StatusPublisher Statuses,
    ModelWorkers Workers,
    ReserveServices Reserve,
    TwinClock Clock,
    IOptions<TwinOptions> Options);

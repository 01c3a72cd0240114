using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Twin.Models;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>What the grains and routes of flexibility share.</summary>
internal sealed record FlexServices(
    NetworkStore Networks,
    WeatherStore Weather,
    UnitStore Units,
    MeterStore Meters,
    FlexChanges Changes,
    PortfolioStore Portfolios,
    EventStore Events,
    SettlementStore Settlements,
    NoticeStore Notices,
    ProviderClient Providers,
    ModelWorkers Workers,
    TwinClock Clock,
    IOptions<TwinOptions> Options)
{
    /// <summary>What anyone but a unit's provider may see.</summary>
    public Disclosure Public => new(Options.Value.FewestHomes);
}

internal static class Flexibility
{
    public static IServiceCollection AddFlexibility(this IServiceCollection services) => services
        .AddSingleton<UnitStore>()
        .AddSingleton<MeterStore>()
        .AddSingleton<FlexChanges>()
        .AddSingleton<PortfolioStore>()
        .AddSingleton<EventStore>()
        .AddSingleton<SettlementStore>()
        .AddSingleton<NoticeStore>()
        .AddSingleton<OutboundHttp>()
        .AddSingleton<ProviderClient>()
        .AddSingleton<FlexServices>()
        .AddSingleton<UnitReadings>()
        .AddSingleton<FlexQueries>()
        .AddSingleton<FlexIntake>();
}

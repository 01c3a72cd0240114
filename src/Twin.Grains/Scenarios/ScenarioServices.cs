using Microsoft.Extensions.DependencyInjection;
using Twin.Storage;

namespace Twin.Grains;

internal static class ScenarioServices
{
    public static IServiceCollection AddScenarios(this IServiceCollection services) => services
        .AddSingleton<ScenarioStore>()
        .AddSingleton<ControlStore>()
        .AddSingleton<Bases>()
        .AddSingleton<EventModels>()
        .AddSingleton<Commitments>()
        .AddSingleton<Views>()
        .AddSingleton<ConstraintBoard>()
        .AddSingleton<RemedyFinder>();

    public static IScenarioGrain Scenario(this IGrainFactory grains, string id) => grains.GetGrain<IScenarioGrain>(id);
}

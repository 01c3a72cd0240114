using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Twin.Host;

/// <summary>Which feeds the settings turn on.</summary>
internal static class FeedSetup
{
    private static readonly (string Name, Type Type, Func<FeedSettings, bool> IsOn)[] All =
    [
        (NerdaFeed.FeedName, typeof(NerdaFeed), feeds => feeds.Nerda.IsOn),
        (SettlementFolderFeed.FeedName, typeof(SettlementFolderFeed), feeds => feeds.Settlement.Folder is { Length: > 0 }),
        (SettlementServiceFeed.FeedName, typeof(SettlementServiceFeed), feeds => feeds.Settlement.Url is { Length: > 0 }),
        (MosmixFeed.FeedName, typeof(MosmixFeed), feeds => feeds.Mosmix.Enabled),
        (OpenMeteoFeed.FeedName, typeof(OpenMeteoFeed), feeds => feeds.OpenMeteo.Enabled),
        (NesoFeed.FeedName, typeof(NesoFeed), feeds => feeds.Neso.Urls.Count > 0),
        (ElexonFeed.FeedName, typeof(ElexonFeed), feeds => feeds.Elexon.Enabled),
    ];

    public static IEnumerable<string> AllNames => All.Select(feed => feed.Name);

    public static IEnumerable<string> Names(FeedSettings settings) => All.Where(feed => feed.IsOn(settings)).Select(feed => feed.Name);

    public static IServiceCollection AddFeeds(this IServiceCollection services, FeedSettings settings)
    {
        foreach ((string name, Type type, _) in All.Where(feed => feed.IsOn(settings)))
        {
            services.AddSingleton(typeof(IFeed), type).AddHealthChecks().AddTypeActivatedCheck<FeedCheck>($"feed:{name}", name);
        }

        return services.AddSingleton(settings).AddSingleton<WeatherFeeds>().AddSingleton<NerdaProposals>().AddSingleton<FeedHealth>().AddHostedService<FeedKeeper>();
    }

    private sealed class FeedKeeper(FeedSettings settings, IGrainFactory grains, TwinDriver driver, ILogger<FeedKeeper> logger) : Keeper(driver, logger, "feed")
    {
        protected override TimeSpan Interval => TimeSpan.FromSeconds(1);

        protected override Task<List<string>> IdsAsync() => Task.FromResult(Names(settings).ToList());

        protected override Task TendAsync(string id) => grains.GetGrain<IFeedGrain>(id).TendAsync(everything: false);
    }

    /// <summary>A feed that is behind degrades the twin, which still answers.</summary>
    private sealed class FeedCheck(string name, FeedHealth health) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
        {
            FeedReply feed = (await health.FeedsAsync()).Single(feed => feed.Name == name);
            return new HealthCheckResult(feed.State is "stale" or "failing" or "paused" ? HealthStatus.Degraded : HealthStatus.Healthy, feed.State, data: new Dictionary<string, object?>
            {
                ["lastSuccess"] = feed.LastSuccess,
                ["lagMinutes"] = feed.LagMinutes,
                ["errors"] = feed.Errors,
                ["calls"] = feed.Calls,
            }.Where(fact => fact.Value is not null).ToDictionary(fact => fact.Key, fact => fact.Value!));
        }
    }
}

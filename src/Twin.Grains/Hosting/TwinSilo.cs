using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using Orleans.Providers;
using Orleans.Serialization;
using Orleans.Storage;
using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

internal static class TwinSilo
{
    /// <summary>Orleans' defaults, of 15 and 30 minutes, would drop every grain and stream between two readings.</summary>
    private static readonly TimeSpan IdleLimit = TimeSpan.FromDays(2);

    /// <summary>Adds the twin's grains, streams and stores to a silo. The caller chooses the clustering and owns the database.</summary>
    public static ISiloBuilder AddTwin(this ISiloBuilder silo, Database database, TimeProvider networkTime)
    {
        silo.Services.AddOptions<TwinOptions>().BindConfiguration(TwinOptions.Section);
        silo.Services.TryAddSingleton<IUplink, StreamUplink>();
        silo.Services
            .AddSingleton(database)
            .AddSingleton(new TwinClock(networkTime))
            .AddSingleton<GrainStateStore>()
            .AddSingleton<IGrainStorage, GroupedGrainStorage>()
            .AddSingleton<Counters>()
            .AddSingleton<Settings>()
            .AddSingleton<NetworkStore>()
            .AddSingleton<HistoryStore>()
            .AddSingleton<ForecastStore>()
            .AddSingleton<ScoreStore>()
            .AddSingleton<WeatherStore>()
            .AddSingleton<SignalStore>()
            .AddSingleton<RulingStore>()
            .AddSingleton<ModelWorkers>()
            .AddSingleton<StatusPublisher>()
            .AddSingleton<NodeServices>()
            .AddSingleton<SignalIntake>()
            .AddSingleton<Intake>()
            .AddSingleton<Reconfiguration>()
            .AddSingleton<NeedStore>()
            .AddSingleton<StudyWorker>()
            .AddSingleton<LiveRegions>()
            .AddSingleton<FeedStore>()
            .AddSingleton<SystemStore>()
            .AddSingleton<ReserveStore>()
            .AddSingleton<ReserveRecords>()
            .AddSingleton<ReserveServices>()
            .AddFlexibility()
            .AddScenarios();

        // Records of the layers below, which know nothing of Orleans, travel as they are stored.
        silo.Services.AddSerializer(serializer => serializer.AddJsonSerializer(
            type => type.Namespace is "Twin.Domain" or "Twin.Models" or "Twin.Storage" && !type.IsAssignableTo(typeof(Exception)) && type.GetMethod("<Clone>$") is not null, StoredJson.Options));
        silo.Configure<ExceptionSerializationOptions>(options => options.SupportedNamespacePrefixes.Add("Twin"));

        silo.Configure<ClusterOptions>(options => options.ServiceId = "twin");
        silo.Configure<GrainCollectionOptions>(options => options.CollectionAge = IdleLimit);

        // An import of years, or a fit that waits its turn, can outlast the default 30 seconds.
        silo.Configure<SiloMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromMinutes(5));
        return silo.AddContributionStreams();
    }

    private static ISiloBuilder AddContributionStreams(this ISiloBuilder silo) => silo.AddMemoryStreams<DefaultMemoryMessageBodySerializer>(StreamUplink.Provider, streams =>
    {
        streams.ConfigurePartitioning(2);
        streams.ConfigureStreamPubSub(Orleans.Streams.StreamPubSubType.ImplicitOnly);
        streams.ConfigurePullingAgent(builder => builder.Configure(options =>
        {
            options.GetQueueMsgsTimerPeriod = TimeSpan.FromMilliseconds(15);
            options.StreamInactivityPeriod = IdleLimit;
        }));

        // The default keeps half an hour of events in memory; under about five seconds they are lost before delivery.
        streams.ConfigureCacheEviction(builder => builder.Configure(options =>
        {
            options.DataMinTimeInCache = TimeSpan.FromSeconds(10);
            options.DataMaxAgeInCache = TimeSpan.FromSeconds(20);
            options.MetadataMinTimeInCache = IdleLimit;
        }));
    });
}

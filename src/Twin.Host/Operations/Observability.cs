using Microsoft.Extensions.Diagnostics.HealthChecks;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Twin.Host;

/// <summary>Metrics, traces and health checks.</summary>
internal static class Observability
{
    public const string OrleansPath = "/orleans";

    /// <summary>Nothing is collected or sent unless OpenTelemetry's own setting names a collector.</summary>
    public static IServiceCollection AddObservability(this IServiceCollection services, IConfiguration configuration)
    {
        if (configuration["OTEL_EXPORTER_OTLP_ENDPOINT"] is { Length: > 0 })
        {
            services.AddOpenTelemetry()
                .ConfigureResource(resource => resource.AddService(configuration["OTEL_SERVICE_NAME"] ?? "twin"))
                .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name, "System.Runtime", "Microsoft.Orleans").AddAspNetCoreInstrumentation())
                .WithTracing(traces => traces.AddSource(Telemetry.Name).AddAspNetCoreInstrumentation(requests =>
                {
                    requests.Filter = context => !context.Request.Path.StartsWithSegments("/health");
                    requests.EnrichWithHttpRequest = (span, request) => span.SetTag("url.path", MeterNumbers.Hidden(request.Path));
                }))
                .UseOtlpExporter();
        }

        services.AddHealthChecks().AddCheck<DatabaseCheck>("database").AddCheck<ClusterCheck>("cluster").AddCheck<RunCheck>("runs");
        return services.AddSingleton<RunAlarms>().AddHostedService(provider => provider.GetRequiredService<RunAlarms>());
    }

    /// <summary>After an outage it tries a write, so that it recovers without waiting for someone else's.</summary>
    private sealed class DatabaseCheck(Database database, Settings settings) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
        {
            try
            {
                await (database.Outage is null ? settings.ReadAsync<string>("probe") : settings.WriteAsync("probe", Guid.NewGuid().ToString()));
                return HealthCheckResult.Healthy();
            }
            catch (StorageException e)
            {
                return HealthCheckResult.Unhealthy(e.Message);
            }
        }
    }

    private sealed class ClusterCheck(ISiloStatusOracle silos) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) => Task.FromResult(new HealthCheckResult(
            silos.CurrentStatus == SiloStatus.Active ? HealthStatus.Healthy : HealthStatus.Unhealthy, EnumNames.Of(silos.CurrentStatus),
            data: new Dictionary<string, object> { ["silos"] = silos.GetApproximateSiloStatuses(onlyActive: true).Count }));
    }

    private sealed class RunCheck(RunAlarms alarms) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) =>
            Task.FromResult(alarms.Current is { } alarm ? HealthCheckResult.Unhealthy(alarm) : HealthCheckResult.Healthy());
    }
}

using System.ComponentModel.DataAnnotations;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging.Console;
using Orleans.Configuration;

namespace Twin.Host;

/// <summary>The <c>Cluster</c> section of the settings.</summary>
internal sealed class ClusterSettings : IValidatableObject
{
    public const string Section = "Cluster";

    /// <summary>A connection string. Every process that has the same one is a silo of one cluster. Without it the twin is one process on SQLite.</summary>
    public string? Postgres { get; set; }

    /// <summary>Where this silo listens for the others.</summary>
    public string Address { get; set; } = "127.0.0.1";

    [Range(1, ushort.MaxValue)]
    public int Port { get; set; } = 11_111;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) => IPAddress.TryParse(Address, out IPAddress? address) && !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any)
        ? [] : [new("Address must be the IP address at which the other silos reach this one.")];
}

internal static class SiloSetup
{
    private const string Npgsql = "Npgsql";

    /// <summary>Adds a silo that is stored in the database, with its log on standard error.</summary>
    /// <param name="alone">Keeps it out of the cluster, even on PostgreSQL.</param>
    public static void AddTwinSilo(this IHostApplicationBuilder builder, TwinSettings settings, Database database, TimeProvider networkTime, bool alone = false, Action<ISiloBuilder>? more = null)
    {
        builder.Configuration.AddConfiguration(settings.Configuration);
        builder.Services.AddSingleton(settings);
        builder.Logging.ClearProviders().AddConsole(console => (console.FormatterName, console.LogToStandardErrorThreshold) = (GuardedLog.FormatterName, LogLevel.Trace)).AddConsoleFormatter<GuardedLog, ConsoleFormatterOptions>();
        builder.UseOrleans(silo =>
        {
            _ = !alone && database.Engine is PostgresEngine postgres
                ? silo.Join(settings.Cluster, postgres.ConnectionString).TrustOnly(SiloTls.CertificateAsync(database).GetAwaiter().GetResult())
                : silo.UseLocalhostClustering(FreePort(), gatewayPort: 0).UseInMemoryReminderService();
            silo.AddTwin(database, networkTime);
            more?.Invoke(silo);
        });
    }

    /// <summary>Whether any silo of a cluster has lately said that it is alive.</summary>
    public static async Task<bool> IsClusterRunningAsync(Database database) =>
        database.Engine.IsShared && (await database.QueryAsync<int>("SELECT 1 FROM cluster_silos WHERE status <> 6 AND last_alive > now() - interval '40 seconds'")).Count > 0;

    /// <summary>A silo that misses three probes, in about 15 seconds, is voted out. If it comes back it ends itself, to be started again.</summary>
    private static ISiloBuilder Join(this ISiloBuilder silo, ClusterSettings cluster, string connectionString) => silo
        .Configure<ClusterOptions>(options => options.ClusterId = "twin")
        .ConfigureEndpoints(IPAddress.Parse(cluster.Address), cluster.Port, gatewayPort: 0)
        .UseAdoNetClustering(options => (options.Invariant, options.ConnectionString) = (Npgsql, connectionString))
        .UseAdoNetReminderService(options => (options.Invariant, options.ConnectionString) = (Npgsql, connectionString))
        .Configure<ClusterMembershipOptions>(options =>
        {
            (options.ProbeTimeout, options.MaxProbeTimeout, options.NumMissedProbesLimit) = (TimeSpan.FromSeconds(3), TimeSpan.FromSeconds(4), 3);
            (options.IAmAliveTablePublishTimeout, options.TableRefreshTimeout) = (TimeSpan.FromSeconds(10), TimeSpan.FromSeconds(10));
        });

    /// <summary>No one else calls a silo of one, so any port will do, and several twins can share a machine.</summary>
    public static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}

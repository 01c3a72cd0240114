using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging.Console;

namespace Twin.Host;

internal static class EmbeddedSilo
{
    /// <summary>Adds a silo of one on loopback, stored in the database, with its log on standard error.</summary>
    public static void AddEmbeddedTwin(this IHostApplicationBuilder builder, TwinSettings settings, Database database, TimeProvider networkTime)
    {
        builder.Configuration.AddConfiguration(settings.Configuration);
        builder.Services.AddSingleton(settings);
        builder.Logging.ClearProviders().AddConsole(console => (console.FormatterName, console.LogToStandardErrorThreshold) = (GuardedLog.FormatterName, LogLevel.Trace)).AddConsoleFormatter<GuardedLog, ConsoleFormatterOptions>();
        builder.UseOrleans(silo => silo.UseLocalhostClustering(FreePort(), gatewayPort: 0).AddTwin(database, networkTime));
    }

    /// <summary>No one else calls a silo of one, so any port will do, and several twins can share a machine.</summary>
    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}

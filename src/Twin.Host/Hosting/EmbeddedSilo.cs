using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging.Console;
using Microsoft.Extensions.Options;

namespace Twin.Host;

internal static class EmbeddedSilo
{
    /// <summary>Adds a silo of one on loopback, stored in the database, with its log on standard error.</summary>
    public static void AddEmbeddedTwin(this IHostApplicationBuilder builder, Database database, TimeProvider networkTime)
    {
        builder.Logging.ClearProviders().AddSimpleConsole(console => (console.SingleLine, console.TimestampFormat) = (true, "HH:mm:ss "));
        builder.Services.Configure<ConsoleLoggerOptions>(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        CheckSettings(builder.Configuration);
        builder.UseOrleans(silo => silo.UseLocalhostClustering(FreePort(), gatewayPort: 0).AddTwin(database, networkTime));
    }

    private static void CheckSettings(IConfiguration configuration)
    {
        try
        {
            TwinOptions options = configuration.GetSection(TwinOptions.Section).Get<TwinOptions>() ?? new TwinOptions();
            if (new DataAnnotationValidateOptions<TwinOptions>(name: null).Validate(name: null, options).FailureMessage is { } fault)
            {
                throw new InputException($"the settings are not valid: {fault}");
            }
        }
        catch (InvalidOperationException e)
        {
            throw new InputException($"the settings are not valid: {e.Message}", e);
        }
    }

    /// <summary>No one else calls a silo of one, so any port will do, and several twins can share a machine.</summary>
    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}

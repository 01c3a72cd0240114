using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Streams;

namespace Twin.Grains;

/// <summary>The way from a child to its parent. It may lose, repeat or reorder what it carries, and it never throws.</summary>
internal interface IUplink
{
    Task PublishAsync(string parent, Contribution contribution);
}

/// <summary>Publishes on the Orleans stream to which the parent's grain is implicitly subscribed.</summary>
internal sealed partial class StreamUplink([FromKeyedServices(StreamUplink.Provider)] IStreamProvider streams, ILogger<StreamUplink> logger) : IUplink
{
    public const string Provider = "contributions";
    public const string Namespace = "to-parent", FlexNamespace = "flex-to-parent", ScenarioNamespace = "scenario-to-parent";

    public async Task PublishAsync(string parent, Contribution contribution)
    {
        try
        {
            string space = contribution switch { FlexContribution => FlexNamespace, ScenarioContribution => ScenarioNamespace, _ => Namespace };
            await streams.GetStream<Contribution>(StreamId.Create(space, parent)).OnNextAsync(contribution);
        }
        catch (Exception e)
        {
            LogNotSent(contribution.Child, parent, e.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The contribution of {Child} did not reach {Parent}, which will repair it from storage: {Cause}")]
    private partial void LogNotSent(string child, string parent, string cause);
}

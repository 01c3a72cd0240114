using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Keeps portfolios' outlooks, settlements, the response model and webhooks up to date. Every host ticks it.</summary>
[Alias("flex-schedule")]
internal interface IFlexScheduleGrain : IGrainWithStringKey
{
    const string Key = "flexibility";

    /// <summary>Starts whatever is due, and does not wait for it.</summary>
    [Alias("tick")]
    Task TickAsync();

    /// <summary>Completes once everything that has been stored is taken in.</summary>
    [Alias("catch-up"), ResponseTimeout("06:00:00")]
    Task CatchUpAsync();

    /// <summary>Why each portfolio that failed in the last pass did so.</summary>
    [Alias("get-faults")]
    Task<Dictionary<string, string>> GetFaultsAsync();
}

[Reentrant, GrainType("flex-schedule")]
internal sealed partial class FlexScheduleGrain(FlexServices services, FlexQueries queries, Counters counters, TimeProvider realTime, ILogger<FlexScheduleGrain> logger)
    : Grain, IFlexScheduleGrain
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(30);

    private Dictionary<string, string> faults = [];
    private (long, long, long, HalfHour)? seen;
    private DateTimeOffset? retryAt;
    private bool trainingDue = true;

    private Sweep Passes => field ??= new Sweep(PassAsync);

    public async Task TickAsync()
    {
        await Task.WhenAll((await services.Notices.ProvidersWaitingAsync()).Select(provider => GrainFactory.GetGrain<IWebhookGrain>(provider).SendAsync()));
        if (await InputsAsync() != seen || retryAt <= realTime.GetUtcNow())
        {
            retryAt = null;
            Passes.StartAsync().Ignore();
        }
    }

    public Task CatchUpAsync() => Passes.StartAsync();

    public Task<Dictionary<string, string>> GetFaultsAsync() => Task.FromResult(faults);

    private async Task<(long, long, long, HalfHour)> InputsAsync() =>
        (await counters.ReadAsync(Counter.Flex), await counters.ReadAsync(Counter.Network), await counters.ReadAsync(Counter.Weather), services.Clock.Current);

    /// <summary>Outlooks come first, since a long backlog of settlement must not hold them up. One portfolio's failure does not stop the rest.</summary>
    private async Task PassAsync()
    {
        seen = await InputsAsync();
        Node[] portfolios = [.. (await services.Networks.CurrentAsync()).Network.Nodes.Where(node => !Network.CarriesFlow(node))];
        Dictionary<string, string> failed = [];
        async Task TryAsync(string subject, Func<Task> step)
        {
            try
            {
                await step();
            }
            catch (Exception e)
            {
                failed[subject] = e is InputException ? e.Message : "the twin failed; its log has the cause";
                LogFailed(e is InputException ? null : e, subject, e.Message);
            }
        }

        var onThisGrain = new ParallelOptions { MaxDegreeOfParallelism = 2 * services.Workers.Count, TaskScheduler = TaskScheduler.Current };
        Task EachAsync(Func<IPortfolioGrain, Task> step) =>
            Parallel.ForEachAsync(portfolios, onThisGrain, async (node, _) => await TryAsync(node.Id, () => step(GrainFactory.GetGrain<IPortfolioGrain>(node.Id))));
        await EachAsync(portfolio => portfolio.LookAheadAsync());
        await EachAsync(async portfolio => trainingDue = await portfolio.SettleDueAsync() || trainingDue);
        if (trainingDue && portfolios.Length > 0)
        {
            await TryAsync("the response model", async () =>
            {
                await new ResponseTraining(services, queries).ReviewAsync();
                trainingDue = false;
            });
        }

        (faults, retryAt) = (failed, failed.Count > 0 ? realTime.GetUtcNow() + RetryInterval : null);
    }

    [LoggerMessage(LogLevel.Warning, "{Subject} could not be brought up to date, and will be tried again: {Cause}")]
    private partial void LogFailed(Exception? exception, string subject, string cause);
}

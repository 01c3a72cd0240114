using Twin.Domain;
using Twin.Models;

namespace Twin.Grains;

/// <summary>One portfolio's shards, and the settlement of an event across them.</summary>
internal sealed class PortfolioShards(string portfolio, int count, IGrainFactory grains, FlexServices services)
{
    public IEnumerable<int> All => Enumerable.Range(0, count);

    /// <summary>A few at a time: enough to keep the workers busy, without loading every unit's history.</summary>
    public async Task<List<T>> AskAsync<T>(IEnumerable<int> shards, Func<IShardGrain, Task<T>> ask)
    {
        List<T> answers = [];
        foreach (int[] some in shards.Chunk(4 * services.Workers.Count))
        {
            answers.AddRange(await Task.WhenAll(some.Select(shard => ask(grains.GetGrain<IShardGrain>(shard, portfolio)))));
        }

        return answers;
    }

    /// <summary>Measures the changed shards again. A statement is issued once any home has been read, and revised only if a line differs.</summary>
    public async Task SettleAsync(FlexEvent held, Func<int, bool> hasChanged)
    {
        Dictionary<int, Outcome> outcomes = await services.Settlements.ShardOutcomesAsync(held.Id, portfolio);
        Statement? last = (await services.Settlements.StatementsAsync(held.Id)).FindLast(statement => statement.Portfolio == portfolio);
        Series? ratio = held.Request.UsesControlGroup ? Settlement.ControlRatio(ResponseCurve.Sum("", "", await AskAsync(All, shard => shard.MeasureControlAsync(held)))) : null;
        List<ShardDelivery> measured = await AskAsync(
            All.Where(shard => last is null || ratio is not null || !outcomes.ContainsKey(shard) || hasChanged(shard)), shard => shard.MeasureAsync(held, ratio));
        measured.ForEach(part => outcomes[part.Shard] = part.Outcome);
        var whole = Outcome.Sum([.. outcomes.OrderBy(pair => pair.Key).Select(pair => pair.Value)]);

        Dictionary<int, UnitDelivery[]> stated = await services.Settlements.LinesAsync(held.Id, portfolio, last?.Revision ?? 0);
        List<ShardDelivery> revised = measured.FindAll(part => !part.Units.SequenceEqual(stated.GetValueOrDefault(part.Shard, [])));
        Statement? statement = revised.Count > 0 && (last is not null || whole.Totals.Homes > 0) ? new(portfolio, (last?.Revision ?? 0) + 1, services.Clock.Now, whole.Totals) : null;
        IEnumerable<Notice> notices = Notice.Of(last is null ? NoticeKind.Settled : NoticeKind.Revised, held, share => held.RequestedAt is not null && share.Group.Portfolios.Contains(portfolio));
        await services.Settlements.WriteAsync(held.Id, portfolio, measured, whole, statement, revised, [.. notices]);
    }
}

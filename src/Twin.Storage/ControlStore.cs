using Twin.Domain;

namespace Twin.Storage;

/// <summary>An instruction to hold a generator's export down. The twin records it; passing it to the site is the operator's job.</summary>
internal sealed record Curtailment(string Id, ScenarioEvent Event, string By);

/// <param name="Severity">That of the alert when it was acknowledged.</param>
internal sealed record Acknowledgement(string Alert, int Severity, string By, DateTimeOffset At);

/// <summary>What the control room has instructed and acknowledged.</summary>
internal sealed class ControlStore(Database database)
{
    public Task<List<Curtailment>> CurtailmentsAsync(HalfHour endingAfter) =>
        database.RecordsAsync<Curtailment>("SELECT json FROM curtailments WHERE after_last > @index ORDER BY after_last, id", new { index = endingAfter.Index });

    public Task AddAsync(Curtailment curtailment) => database.WriteAsync(transaction =>
    {
        transaction.Execute("INSERT INTO curtailments VALUES (@p0, @p1, @p2) ON CONFLICT DO NOTHING", curtailment.Id, curtailment.Event.Span.End.Index, StoredJson.Write(curtailment));
        Counters.Increment(transaction, Counter.Curtailments);
    });

    /// <returns>False where there is no such curtailment that has yet to end.</returns>
    public Task<bool> WithdrawAsync(string id, HalfHour now) => database.WriteAsync(transaction =>
        transaction.Execute("DELETE FROM curtailments WHERE id = @p0 AND after_last > @p1", id, now.Index) > 0 && Counters.Increment(transaction, Counter.Curtailments) > 0);

    public async Task<Dictionary<string, Acknowledgement>> AcknowledgementsAsync(HalfHour endingAfter) =>
        (await database.RecordsAsync<Acknowledgement>("SELECT json FROM acknowledgements WHERE after_last > @index", new { index = endingAfter.Index })).ToDictionary(one => one.Alert);

    /// <param name="until">The end of the alert's day.</param>
    public Task AddAsync(Acknowledgement acknowledgement, HalfHour until) => database.WriteAsync(transaction => transaction.Execute(
        "INSERT INTO acknowledgements VALUES (@p0, @p1, @p2) ON CONFLICT (alert) DO UPDATE SET json = excluded.json", acknowledgement.Alert, until.Index, StoredJson.Write(acknowledgement)));
}

using System.Collections.Concurrent;
using System.Data;
using System.Data.Common;
using Twin.Domain;

namespace Twin.Storage;

/// <summary>One thread that commits all waiting writes together, so that many share the cost of one flush to disk. After an outage it connects again.</summary>
internal sealed class GroupWriter : IDisposable
{
    private const int MostWritesInACommit = 2000;

    private readonly BlockingCollection<PendingWrite> queue = [];
    private readonly Engine engine;
    private readonly Thread thread;
    private (DbConnection Connection, Transaction Transaction)? open;
    private long counterCommits;

    public GroupWriter(Engine engine)
    {
        (this.engine, thread) = (engine, new Thread(WriteUntilDisposed) { Name = "Database writer", IsBackground = true });
        thread.Start();
    }

    public string? Outage { get; private set; }

    public long CounterCommits => Volatile.Read(ref counterCommits);

    /// <summary>A driver's exception cannot travel between silos, and may quote stored values.</summary>
    public static Exception Explained(Engine engine, Exception fault) => engine.Outage(fault) is { } outage ? new StorageException(outage)
        : fault is not DbException { SqlState: var state } ? fault
        : state == "22021" ? new InputException("a text holds the character U+0000, which cannot be stored")
        : new StorageException($"the database refused: {fault.Message.Split('\n')[0].Trim()}");

    public Task Enqueue(Action<Transaction> write, bool isOwned)
    {
        var pending = new PendingWrite(write, isOwned);
        queue.Add(pending);
        return pending.Done.Task;
    }

    public void Dispose()
    {
        queue.CompleteAdding();
        thread.Join();
    }

    private void WriteUntilDisposed()
    {
        foreach (PendingWrite first in queue.GetConsumingEnumerable())
        {
            List<PendingWrite> group = [first];
            while (group.Count < MostWritesInACommit && queue.TryTake(out PendingWrite? next))
            {
                group.Add(next);
            }

            Commit(group, mayReconnect: open is not null);
        }

        Close();
    }

    private void Commit(List<PendingWrite> group, bool mayReconnect)
    {
        bool wasSent = false;
        try
        {
            Transaction transaction = Open();
            transaction.Run(() =>
            {
                if (!group.TrueForAll(pending => pending.IsOwned))
                {
                    engine.TakeTurn(transaction);
                }

                group.ForEach(pending => pending.Write(transaction));
                transaction.Flush();
                wasSent = true;
            });
            (Outage, _) = (null, transaction.RaisedCounter ? Interlocked.Increment(ref counterCommits) : 0);
            group.ForEach(pending => pending.Done.SetResult());
        }
        catch (Exception e) when (engine.Outage(e) is not null || open?.Connection.State != ConnectionState.Open)
        {
            Close();

            // A commit whose answer was lost may have happened, so only its callers can decide to repeat it.
            if (mayReconnect && !wasSent)
            {
                Commit(group, mayReconnect: false);
                return;
            }

            Outage = engine.Outage(e) ?? "the database cannot be reached";
            group.ForEach(pending => pending.Done.SetException(new StorageException(Outage)));
        }
        catch (Exception e) when (group.Count == 1)
        {
            group[0].Done.SetException(Explained(engine, e));
        }
        catch (Exception)
        {
            // One write's fault must not fail the others that shared its commit.
            group.Chunk((group.Count + 1) / 2).ToList().ForEach(half => Commit([.. half], mayReconnect));
        }
    }

    private Transaction Open()
    {
        if (open is null)
        {
            DbConnection connection = engine.Connect();
            open = (connection, new Transaction(connection));
            connection.Open();
            engine.PrepareWriter(connection);
        }

        return open.Value.Transaction;
    }

    private void Close()
    {
        engine.Release();
        open?.Transaction.Dispose();
        open?.Connection.Dispose();
        open = null;
    }

    private sealed record PendingWrite(Action<Transaction> Write, bool IsOwned)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}

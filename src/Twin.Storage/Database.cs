using System.Collections.Concurrent;
using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;
using Twin.Domain;

namespace Twin.Storage;

/// <summary>
/// The twin's SQLite file. Any number of readers run at once. Writes go to one thread, which commits all that are waiting
/// together, so that many share the cost of one flush to disk.
/// </summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "twin.db";

    private const int MostWritesInACommit = 2000;

    private readonly BlockingCollection<PendingWrite> queue = [];
    private readonly SemaphoreSlim writeLock = new(1);
    private readonly SqliteConnection writeConnection;
    private readonly Thread writer;

    /// <summary>Opens the database in the folder, making and migrating it as needed.</summary>
    /// <exception cref="InputException">The folder cannot be used.</exception>
    public Database(string folder)
    {
        DataFolder.Create(folder);
        string path = Path.GetFullPath(Path.Combine(folder, FileName));
        ConnectionString = new SqliteConnectionStringBuilder { DataSource = path, DefaultTimeout = 60 }.ToString();
        Migrator.Apply(path, ConnectionString);
        writeConnection = new SqliteConnection(ConnectionString);
        writeConnection.Open();
        writeConnection.Execute("PRAGMA synchronous = FULL; PRAGMA cache_size = -32000; PRAGMA wal_autocheckpoint = 8000");
        writer = new Thread(WriteUntilDisposed) { Name = "Database writer", IsBackground = true };
        writer.Start();
    }

    public string ConnectionString { get; }

    public async Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> read)
    {
        await using var connection = new SqliteConnection(ConnectionString);
        await connection.OpenAsync();
        return await read(connection);
    }

    public Task<List<T>> QueryAsync<T>(string sql, object? parameters = null) =>
        ReadAsync(async connection => (await connection.QueryAsync<T>(sql, parameters)).AsList());

    /// <summary>For a query of one column that holds <see cref="StoredJson"/>.</summary>
    public async Task<List<T>> RecordsAsync<T>(string sql, object? parameters = null) => (await QueryAsync<string>(sql, parameters)).ConvertAll(StoredJson.Read<T>);

    /// <returns>What is damaged, or null.</returns>
    public async Task<string?> CheckAsync() => (await QueryAsync<string>("PRAGMA quick_check(1)")).FirstOrDefault(result => result != "ok");

    /// <summary>Completes once all of the write is on disk, or fails with none of it there. It may be run more than once.</summary>
    public Task WriteAsync(Action<Transaction> write)
    {
        var pending = new PendingWrite(write);
        queue.Add(pending);
        return pending.Done.Task;
    }

    public async Task<T> WriteAsync<T>(Func<Transaction, T> write)
    {
        T result = default!;
        await WriteAsync(transaction => { result = write(transaction); });
        return result;
    }

    /// <summary>
    /// Runs a write that brings its own connection, as Orleans' do. Two writers that met inside SQLite would wait for each
    /// other by sleeping.
    /// </summary>
    public async Task WriteAloneAsync(Func<Task> write)
    {
        // The write starts on its caller's scheduler, where a grain's state can be serialised without a race.
        await writeLock.WaitAsync();
        try
        {
            await write().ConfigureAwait(false);
        }
        finally
        {
            writeLock.Release();
        }
    }

    public void Dispose()
    {
        if (queue.IsAddingCompleted)
        {
            return;
        }

        queue.CompleteAdding();
        writer.Join();
        writeConnection.Dispose();
        SqliteConnection.ClearPool(writeConnection);
    }

    private void WriteUntilDisposed()
    {
        using var transaction = new Transaction(writeConnection);
        foreach (PendingWrite first in queue.GetConsumingEnumerable())
        {
            writeLock.Wait();
            List<PendingWrite> group = [first];
            while (group.Count < MostWritesInACommit && queue.TryTake(out PendingWrite? next))
            {
                group.Add(next);
            }

            Commit(transaction, group);
            writeLock.Release();
        }
    }

    private static void Commit(Transaction transaction, List<PendingWrite> group)
    {
        try
        {
            transaction.Run(() => group.ForEach(pending => pending.Write(transaction)));
            group.ForEach(pending => pending.Done.SetResult());
        }
        catch (Exception e) when (group.Count == 1)
        {
            group[0].Done.SetException(e);
        }
        catch (Exception)
        {
            // One write's fault must not fail the others that shared its commit.
            group.ForEach(pending => Commit(transaction, [pending]));
        }
    }

    private sealed record PendingWrite(Action<Transaction> Write)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}

using System.Data.Common;
using Dapper;
using Twin.Domain;

namespace Twin.Storage;

/// <summary>The twin's database. Any number of readers run at once, and writes are committed in groups. A fault of its own is a <see cref="StorageException"/>.</summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "twin.db";

    private readonly GroupWriter writer;

    /// <summary>Opens the SQLite file in the folder, making and migrating it as needed.</summary>
    /// <exception cref="InputException">The folder cannot be used.</exception>
    public Database(string folder)
        : this(new SqliteEngine(Path.Combine(DataFolder.Create(folder), FileName)))
    {
    }

    /// <exception cref="InputException">It cannot be opened or migrated.</exception>
    public Database(Engine engine)
    {
        Migrator.Apply(engine);
        (Engine, writer) = (engine, new GroupWriter(engine));
    }

    public Engine Engine { get; }

    /// <summary>Why the last commit failed, where that was for want of a working database.</summary>
    public string? Outage => writer.Outage;

    /// <summary>Rises after each commit of this process that raised a <see cref="Counter"/>.</summary>
    public long CounterCommits => writer.CounterCommits;

    /// <summary>A list that follows <c>IN</c> must be an array. A read that meets a broken connection is tried once more on a new one.</summary>
    public async Task<List<T>> QueryAsync<T>(string sql, object? parameters = null)
    {
        for (bool again = false; ; again = true)
        {
            try
            {
                await using DbConnection connection = Engine.Connect();
                await connection.OpenAsync();
                return (await connection.QueryAsync<T>(Engine.Translate(sql), parameters)).AsList();
            }
            catch (DbException e)
            {
                if (again || Engine.Outage(e) is null)
                {
                    throw GroupWriter.Explained(Engine, e);
                }

                Engine.Release();
            }
        }
    }

    /// <summary>For a query of one column that holds <see cref="StoredJson"/>.</summary>
    public async Task<List<T>> RecordsAsync<T>(string sql, object? parameters = null) => (await QueryAsync<string>(sql, parameters)).ConvertAll(StoredJson.Read<T>);

    /// <returns>What is damaged, or null. Only SQLite can tell.</returns>
    public async Task<string?> CheckAsync() => Engine is SqliteEngine ? (await QueryAsync<string>("PRAGMA quick_check(1)")).FirstOrDefault(result => result != "ok") : null;

    /// <summary>Completes once all of the write is on disk. It is never stored in part, may be run more than once, and runs beside no other of its kind in the cluster.</summary>
    public Task WriteAsync(Action<Transaction> write) => writer.Enqueue(write, isOwned: false);

    public async Task<T> WriteAsync<T>(Func<Transaction, T> write)
    {
        T result = default!;
        await WriteAsync(transaction => { result = write(transaction); });
        return result;
    }

    /// <summary>For rows that one grain alone writes, so that silos need not take turns.</summary>
    public Task WriteOwnedAsync(Action<Transaction> write) => writer.Enqueue(write, isOwned: true);

    public void Dispose()
    {
        writer.Dispose();
        Engine.Release();
    }
}

using Twin.Domain;

namespace Twin.Storage;

/// <summary>Studies of flexibility need, the files that they draw on, and their fits. Only a job's own grain writes it.</summary>
internal sealed class NeedStore(Database database)
{
    public const int MostRunning = 8, MostKept = 100, MostInputs = 50;

    private const int FitsKept = 30;

    /// <summary>Newest first.</summary>
    public Task<List<NeedJob>> JobsAsync() => database.RecordsAsync<NeedJob>("SELECT json FROM need_jobs ORDER BY created_ms DESC");

    public Task<List<string>> RunningAsync() => database.QueryAsync<string>("SELECT id FROM need_jobs WHERE running = 1 ORDER BY created_ms");

    public async Task<NeedJob?> FindAsync(string id) => (await database.RecordsAsync<NeedJob>("SELECT json FROM need_jobs WHERE id = @id", new { id })).FirstOrDefault();

    public async Task<T?> ResultAsync<T>(string id) => (await database.RecordsAsync<T>("SELECT result FROM need_jobs WHERE id = @id AND result IS NOT NULL", new { id })).FirstOrDefault();

    /// <exception cref="ConflictException">There are too many.</exception>
    public Task AddAsync(NeedJob job) => database.WriteAsync(transaction =>
    {
        transaction.Execute("INSERT INTO need_jobs VALUES (@p0, @p1, 1, @p2, NULL)", job.Id, job.Created.ToUnixTimeMilliseconds(), StoredJson.Write(job));
        if (transaction.Scalar("SELECT count(*) FROM need_jobs HAVING count(*) > @p0 OR sum(running) > @p1", MostKept, MostRunning) is not null)
        {
            throw new ConflictException($"the twin runs {MostRunning} studies at once and keeps {MostKept}; wait for one, or delete some");
        }
    });

    /// <summary>A job that has ended stays as it ended.</summary>
    public Task UpdateAsync(NeedJob job, string? result = null) => database.WriteAsync(transaction => transaction.Execute(
        "UPDATE need_jobs SET running = @p1, json = @p2, result = @p3 WHERE id = @p0 AND running = 1", job.Id, job.State == JobState.Running ? 1 : 0, StoredJson.Write(job), result));

    public Task DeleteAsync(string id) => database.WriteAsync(transaction => transaction.Execute("DELETE FROM need_jobs WHERE id = @p0", id));

    public Task<List<string>> InputNamesAsync() => database.QueryAsync<string>("SELECT name FROM need_inputs ORDER BY position");

    public async Task<NeedInputs> InputsAsync() => (await database.RecordsAsync<NeedInputs>("SELECT json FROM need_inputs ORDER BY position")).Aggregate(NeedInputs.None, (all, next) => all.With(next));

    /// <summary>Each replaces any of its name.</summary>
    /// <exception cref="ConflictException">There are too many.</exception>
    public Task AddInputsAsync(IReadOnlyList<(string Name, NeedInputs Inputs)> files) => database.WriteAsync(transaction =>
    {
        foreach ((string name, NeedInputs inputs) in files)
        {
            transaction.Execute("DELETE FROM need_inputs WHERE name = @p0", name);
            transaction.Execute("INSERT INTO need_inputs SELECT @p0, coalesce(max(position), 0) + 1, @p1 FROM need_inputs", name, StoredJson.Write(inputs));
        }

        if (transaction.Scalar("SELECT count(*) FROM need_inputs HAVING count(*) > @p0", MostInputs) is not null)
        {
            throw new ConflictException($"the twin keeps {MostInputs} files for studies; delete some");
        }
    });

    public Task<bool> DeleteInputAsync(string name) => database.WriteAsync(transaction => transaction.Execute("DELETE FROM need_inputs WHERE name = @p0", name) > 0);

    public async Task<byte[]?> FitAsync(string fingerprint) => (await database.QueryAsync<byte[]>("SELECT fit FROM need_fits WHERE fingerprint = @fingerprint", new { fingerprint })).FirstOrDefault();

    public Task KeepFitAsync(string fingerprint, byte[] fit) => database.WriteAsync(transaction =>
    {
        transaction.Execute("DELETE FROM need_fits WHERE fingerprint = @p0 OR position <= (SELECT max(position) FROM need_fits) - @p1", fingerprint, FitsKept - 1);
        transaction.Execute("INSERT INTO need_fits SELECT @p0, coalesce(max(position), 0) + 1, @p1 FROM need_fits", fingerprint, fit);
    });
}

namespace Twin.Storage;

/// <summary>Each grain's own state, with a version that rises at every write.</summary>
internal sealed class GrainStateStore(Database database)
{
    private const string Service = "twin";

    /// <returns>Version 0 where it has never been written, and a null payload where it has been cleared.</returns>
    public async Task<(byte[]? Payload, long Version)> ReadAsync(string type, string key) => (await database.QueryAsync<(byte[]?, long)>(
        "SELECT payload, version FROM grain_state WHERE service = @Service AND grain_type = @type AND grain_key = @key", new { Service, type, key = Stored(key) })).FirstOrDefault();

    /// <exception cref="StaleWriteException">The stored version is not the one before.</exception>
    public Task WriteAsync(string type, string key, byte[]? payload, long version) => database.WriteOwnedAsync(transaction => transaction.Queue(
        () => new StaleWriteException(key, version),
        "INSERT INTO grain_state VALUES (@p0, @p1, @p2, @p3, @p4) ON CONFLICT (service, grain_type, grain_key) DO UPDATE SET payload = excluded.payload, version = @p4 WHERE grain_state.version = @p4 - 1",
        Service, type, Stored(key), payload, version));

    /// <summary>For a record whose writer is guarded by the version of another.</summary>
    public Task OverwriteAsync(string type, string key, byte[] payload) => database.WriteOwnedAsync(transaction => transaction.Queue(
        "INSERT INTO grain_state VALUES (@p0, @p1, @p2, @p3, 1) ON CONFLICT (service, grain_type, grain_key) DO UPDATE SET payload = excluded.payload", Service, type, Stored(key), payload));

    private static string Stored(string key) => $"#{key}";
}

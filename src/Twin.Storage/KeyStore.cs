using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Twin.Domain;

namespace Twin.Storage;

/// <param name="Provider">Whose units a provider's key reaches.</param>
internal sealed record KeyHolder(string Name, string Role, string? Provider = null);

/// <param name="Created">When its present key was made.</param>
internal sealed record StoredKey(KeyHolder Holder, DateTimeOffset Created, DateTimeOffset? Expires, DateTimeOffset? Revoked)
{
    public bool WorksAt(DateTimeOffset now) => Revoked is null && !(Expires <= now);

    public string StateAt(DateTimeOffset now) => WorksAt(now) ? "active" : Revoked is null ? "expired" : "revoked";
}

/// <summary>API keys. Only a hash is stored; a key has 256 random bits, so a fast hash is enough. A name is never used twice, since it owns scenarios and stands in the audit log.</summary>
internal sealed class KeyStore(Database database)
{
    public const string Prefix = "twin_";

    /// <summary>Starts the names of those who sign in with a token, so no key's name may.</summary>
    public const string TokenHolderPrefix = "oidc:";

    /// <summary>How long another process's change to a key can go unseen.</summary>
    private const int RememberedMs = 500;

    private volatile ConcurrentDictionary<string, (StoredKey Key, long UntilMs)> remembered = new();

    public static string Hash(string key) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)));

    /// <returns>The key, which cannot be recovered later.</returns>
    /// <exception cref="InputException">The name is taken or is not allowed.</exception>
    public async Task<string> AddAsync(KeyHolder holder, DateTimeOffset now, DateTimeOffset? expires = null)
    {
        string key = Node.CheckId("key name", holder.Name).StartsWith(TokenHolderPrefix, StringComparison.Ordinal) ? throw new InputException($"a key's name may not start with {TokenHolderPrefix}") : NewKey();
        int added = await database.WriteAsync(transaction => transaction.Execute(
            "INSERT INTO api_keys (name, role, hash, created_ms, provider, expires_ms) VALUES (@p0, @p1, @p2, @p3, @p4, @p5) ON CONFLICT (name) DO NOTHING",
            holder.Name, holder.Role, Hash(key), now.ToUnixTimeMilliseconds(), holder.Provider, expires?.ToUnixTimeMilliseconds()));
        return added == 1 ? key : throw new ConflictException($"a key named '{holder.Name}' already exists; choose another name, or rotate that one");
    }

    /// <summary>Gives the holder a new key. The old one works for the grace period, though not past its own expiry.</summary>
    /// <param name="expires">Null gives the new key as long a life as the old one had.</param>
    /// <returns>Null where there is no such key, or it has been revoked.</returns>
    public async Task<string?> RotateAsync(string name, DateTimeOffset now, TimeSpan grace, DateTimeOffset? expires)
    {
        string key = NewKey();
        return await ChangeAsync(transaction => transaction.Execute(
            """
            UPDATE api_keys SET earlier_hash = hash, earlier_expires_ms = CASE WHEN expires_ms < @p3 THEN expires_ms ELSE @p3 END,
                hash = @p1, created_ms = @p2, expires_ms = CASE WHEN @p4 > 0 THEN @p4 ELSE expires_ms - created_ms + @p2 END
            WHERE name = @p0 AND revoked_ms IS NULL
            """,
            name, Hash(key), now.ToUnixTimeMilliseconds(), (now + grace).ToUnixTimeMilliseconds(), expires?.ToUnixTimeMilliseconds() ?? 0)) ? key : null;
    }

    /// <returns>False where there is no such key.</returns>
    public Task<bool> RevokeAsync(string name, DateTimeOffset now) =>
        ChangeAsync(transaction => transaction.Execute("UPDATE api_keys SET revoked_ms = coalesce(revoked_ms, @p1) WHERE name = @p0", name, now.ToUnixTimeMilliseconds()));

    public Task<List<StoredKey>> AllAsync() => ReadAsync("expires_ms", "ORDER BY name", null);

    /// <summary>Whether or not it still works. For a key that has been rotated out, the expiry is that of its grace.</summary>
    public async ValueTask<StoredKey?> FindAsync(string hash)
    {
        (ConcurrentDictionary<string, (StoredKey Key, long UntilMs)> known, long now) = (remembered, Environment.TickCount64);
        return known.TryGetValue(hash, out (StoredKey Key, long UntilMs) kept) && now < kept.UntilMs ? kept.Key
            : await ReadAsync("CASE WHEN hash = @hash THEN expires_ms ELSE earlier_expires_ms END", "WHERE hash = @hash OR earlier_hash = @hash", new { hash }) is [var found]
            ? (known[hash] = (found, now + RememberedMs)).Key : null;
    }

    private static string NewKey() => $"{Prefix}{Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32))}";

    private static DateTimeOffset? Time(long? ms) => ms is null ? null : DateTimeOffset.FromUnixTimeMilliseconds(ms.Value);

    private async Task<bool> ChangeAsync(Func<Transaction, int> change)
    {
        (bool found, remembered) = (await database.WriteAsync(change) == 1, new());
        return found;
    }

    private async Task<List<StoredKey>> ReadAsync(string expiry, string rest, object? parameters) =>
        (await database.QueryAsync<(string Name, string Role, string? Provider, long Created, long? Expires, long? Revoked)>($"SELECT name, role, provider, created_ms, {expiry}, revoked_ms FROM api_keys {rest}", parameters))
        .ConvertAll(row => new StoredKey(new KeyHolder(row.Name, row.Role, row.Provider), Time(row.Created)!.Value, Time(row.Expires), Time(row.Revoked)));
}

using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Twin.Domain;

namespace Twin.Storage;

/// <param name="Provider">Whose units a provider's key reaches.</param>
internal sealed record KeyHolder(string Name, string Role, string? Provider = null);

/// <summary>API keys. Only a hash is stored; a key has 256 random bits, so a fast hash is enough.</summary>
internal sealed class KeyStore(Database database)
{
    /// <returns>The key, which cannot be recovered later.</returns>
    /// <exception cref="InputException">The name is taken or is not allowed.</exception>
    public async Task<string> AddAsync(KeyHolder holder, DateTimeOffset now)
    {
        Node.CheckId("key name", holder.Name);
        string key = $"twin_{Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32))}";
        int added = await database.WriteAsync(transaction => transaction.Execute(
            "INSERT INTO api_keys VALUES (@p0, @p1, @p2, @p3, @p4) ON CONFLICT (name) DO NOTHING", holder.Name, holder.Role, Hash(key), now.ToUnixTimeMilliseconds(), holder.Provider));
        return added == 1 ? key : throw new InputException($"a key named '{holder.Name}' already exists; choose another name");
    }

    public async Task<bool> AnyAsync() => (await database.QueryAsync<string>("SELECT name FROM api_keys LIMIT 1")).Count > 0;

    public async Task<KeyHolder?> FindAsync(string key) =>
        (await database.QueryAsync<(string Name, string Role, string? Provider)>("SELECT name, role, provider FROM api_keys WHERE hash = @hash", new { hash = Hash(key) }))
        .Select(row => new KeyHolder(row.Name, row.Role, row.Provider)).FirstOrDefault();

    private static string Hash(string key) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(key)));
}

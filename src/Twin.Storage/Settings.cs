using System.Text.Json;

namespace Twin.Storage;

/// <summary>Small named values, stored as JSON.</summary>
internal sealed class Settings(Database database)
{
    public static void Write<T>(Transaction transaction, string name, T value) => transaction.Execute(
        "INSERT INTO settings VALUES (@p0, @p1) ON CONFLICT (name) DO UPDATE SET value = excluded.value", name, JsonSerializer.Serialize(value));

    public Task WriteAsync<T>(string name, T value) => database.WriteAsync(transaction => Write(transaction, name, value));

    public async Task<T?> ReadAsync<T>(string name)
        where T : class =>
        await database.QueryAsync<string>("SELECT value FROM settings WHERE name = @name", new { name }) is [var json] ? JsonSerializer.Deserialize<T>(json) : null;
}

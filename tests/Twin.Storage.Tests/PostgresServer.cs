using Npgsql;
using Twin.Tests;

[assembly: AssemblyFixture(typeof(PostgresServer))]

namespace Twin.Tests;

/// <summary>One real server for a test assembly, started when it is first needed.</summary>
public sealed class PostgresServer : IDisposable
{
    private static readonly Lazy<ClusterScript> Script = new();
    private static readonly Lazy<Task<string>> Started = new(() => Script.Value.RunAsync("database"));

    /// <summary>Whether the tests that would use SQLite are to use PostgreSQL, as <c>TWIN_TEST_DATABASE=postgres</c> asks.</summary>
    public static bool IsForEveryTest => Environment.GetEnvironmentVariable("TWIN_TEST_DATABASE") == "postgres";

    /// <summary>Skips the test where there is no PostgreSQL.</summary>
    /// <returns>The connection string of an empty database.</returns>
    public static async Task<string> NewDatabaseAsync()
    {
        var settings = new NpgsqlConnectionStringBuilder(await Started.Value);
        await using var connection = new NpgsqlConnection(settings.ConnectionString);
        await connection.OpenAsync();
        settings.Database = $"test_{Guid.NewGuid():N}";
        await using var create = new NpgsqlCommand($"CREATE DATABASE {settings.Database}", connection);
        await create.ExecuteNonQueryAsync();
        return settings.ConnectionString;
    }

    public void Dispose()
    {
        if (Script.IsValueCreated)
        {
            Script.Value.Dispose();
        }
    }
}

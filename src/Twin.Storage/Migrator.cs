using Dapper;
using DbUp;
using DbUp.Engine;
using Microsoft.Data.Sqlite;
using Twin.Domain;

namespace Twin.Storage;

/// <summary>Brings a database up to this release's schema.</summary>
internal static class Migrator
{
    /// <exception cref="InputException">The database is from a later release, or is no database.</exception>
    public static void Apply(string path, string connectionString)
    {
        try
        {
            using var connection = new SqliteConnection(connectionString);
            connection.Open();
            connection.Execute("PRAGMA journal_mode = WAL");
        }
        catch (SqliteException e)
        {
            throw new InputException($"{path} cannot be opened as the twin's database: {e.Message}", e);
        }

        UpgradeEngine engine = DeployChanges.To.SqliteDatabase(connectionString)
            .WithScriptsEmbeddedInAssembly(typeof(Migrator).Assembly, name => name.Contains(".Sqlite.", StringComparison.Ordinal))
            .WithTransactionPerScript()
            .WithVariablesDisabled()
            .LogToNowhere()
            .Build();
        if (engine.GetExecutedButNotDiscoveredScripts() is [var unknown, ..])
        {
            throw new InputException($"{path} was written by a later release of Twin (it has the migration {unknown}); upgrade Twin to open it");
        }

        if (engine.PerformUpgrade() is { Successful: false } failed)
        {
            throw new InputException($"{path} could not be upgraded, and is unchanged by {failed.ErrorScript?.Name}: {failed.Error.Message}", failed.Error);
        }
    }
}

using System.Data.Common;
using Dapper;
using DbUp.Engine;
using Twin.Domain;

namespace Twin.Storage;

/// <summary>Brings a database up to this release's format.</summary>
internal static class Migrator
{
    /// <summary>The number of the last migration. A change to the layout of any block comes with a migration that raises it.</summary>
    public const int Format = 10;

    /// <summary>The scripts in the Sqlite folder serve both engines. Those beside it are PostgreSQL's alone.</summary>
    public static bool IsForEveryEngine(string script) => script.Contains(".Sqlite.", StringComparison.Ordinal);

    /// <exception cref="InputException">The database is from a later release, or cannot be opened.</exception>
    public static void Apply(Engine engine)
    {
        try
        {
            using DbConnection connection = engine.Connect();
            connection.Open();
            if (engine.HasTable(connection, "stored_format") && connection.ExecuteScalar<int>("SELECT version FROM stored_format") is var stored and > Format)
            {
                throw new InputException($"{engine.Name} was written by a later release of Twin: its format is {stored}, and this release reads up to {Format}; upgrade Twin to open it");
            }

            UpgradeEngine upgrade = engine.StartMigration(connection).WithScriptNameComparer(Comparer<string>.Create((a, b) => string.CompareOrdinal(Numbered(a), Numbered(b))))
                .WithTransactionPerScript().WithVariablesDisabled().LogToNowhere().Build();
            if (upgrade.GetExecutedButNotDiscoveredScripts() is [var unknown, ..])
            {
                throw new InputException($"{engine.Name} was written by a later release of Twin (it has the migration {unknown}); upgrade Twin to open it");
            }

            if (upgrade.PerformUpgrade() is { Successful: false } failed)
            {
                throw new InputException($"{engine.Name} could not be upgraded, and is unchanged by {failed.ErrorScript?.Name}: {failed.Error.Message}", failed.Error);
            }
        }
        catch (Exception e) when (e is DbException or System.Net.Sockets.SocketException)
        {
            throw new InputException($"{engine.Name} cannot be opened as the twin's database: {e.Message.ReplaceLineEndings(" ")}", e);
        }
        finally
        {
            // A pooled connection would keep the lock.
            engine.Release();
        }
    }

    /// <summary>A script's name without its folder.</summary>
    private static string Numbered(string script) => string.Join('.', script.Split('.').TakeLast(2));
}

using System.Data.Common;
using Dapper;
using DbUp;
using DbUp.Builder;
using Microsoft.Data.Sqlite;

namespace Twin.Storage;

/// <summary>One file, in WAL mode, with a full flush at each commit.</summary>
internal sealed class SqliteEngine(string path) : Engine
{
    private const int ReadOnly = 8, InputOutput = 10, Full = 13, CannotOpen = 14;

    private readonly string connectionString = new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(path), DefaultTimeout = 60 }.ToString();

    public override string Name => Path.GetFullPath(path);

    public override bool IsShared => false;

    public override DbConnection Connect() => new SqliteConnection(connectionString);

    public override UpgradeEngineBuilder StartMigration(DbConnection connection)
    {
        connection.Execute("PRAGMA journal_mode = WAL");
        return DeployChanges.To.SqliteDatabase(connectionString).WithScriptsEmbeddedInAssembly(typeof(Engine).Assembly, Migrator.IsForEveryEngine);
    }

    public override bool HasTable(DbConnection connection, string table) => connection.ExecuteScalar<int>("SELECT count(*) FROM sqlite_master WHERE name = @table", new { table }) > 0;

    public override void PrepareWriter(DbConnection connection) => connection.Execute("PRAGMA synchronous = FULL; PRAGMA cache_size = -32000; PRAGMA wal_autocheckpoint = 8000; PRAGMA journal_size_limit = 134217728");

    /// <summary>There is only ever one writer.</summary>
    public override void TakeTurn(Transaction transaction)
    {
    }

    public override string Translate(string query) => query;

    public override string? Outage(Exception fault) => (fault as SqliteException)?.SqliteErrorCode switch
    {
        Full => "the disk is full",
        ReadOnly or InputOutput or CannotOpen => "the database's file cannot be read or written",
        _ => null,
    };

    public override void Release()
    {
        using var connection = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(connection);
    }
}

using System.Collections.Concurrent;
using System.Data.Common;
using System.Text.RegularExpressions;
using Dapper;
using DbUp;
using DbUp.Builder;
using DbUp.Engine;
using Npgsql;
using Twin.Domain;

namespace Twin.Storage;

/// <summary>A PostgreSQL database that the silos of a cluster share.</summary>
internal sealed partial class PostgresEngine : Engine, IScriptPreprocessor
{
    private const int MigrationLock = 7001, SharedWriteLock = 7002;

    private readonly ConcurrentDictionary<string, string> translated = new();

    /// <exception cref="InputException">It is no connection string.</exception>
    public PostgresEngine(string connectionString)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder(connectionString);
            void ByDefault(string key, object value) => _ = settings.ShouldSerialize(key) ? null : settings[key] = value;
            ByDefault("Max Auto Prepare", 200);
            ByDefault("Maximum Pool Size", 20);
            ByDefault("GSS Encryption Mode", GssEncryptionMode.Disable);
            (ConnectionString, Password) = (settings.ConnectionString, settings.Password);
            Name = $"the database {settings.Database} at {settings.Host ?? throw new ArgumentException("no host")}:{settings.Port}";
        }
        catch (Exception e) when (e is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new InputException("the PostgreSQL setting is not a connection string such as Host=db;Database=twin;Username=twin;Password=...");
        }
    }

    public string ConnectionString { get; }

    public string? Password { get; }

    public override string Name { get; }

    public override bool IsShared => true;

    public override DbConnection Connect() => new NpgsqlConnection(ConnectionString);

    public override UpgradeEngineBuilder StartMigration(DbConnection connection)
    {
        connection.Execute($"SELECT pg_advisory_lock({MigrationLock})", commandTimeout: 0);
        return DeployChanges.To.PostgresqlDatabase(ConnectionString).WithScriptsEmbeddedInAssembly(typeof(Engine).Assembly).WithPreprocessor(this);
    }

    /// <summary>A migration in PostgreSQL's types. Text sorts by its bytes, as in SQLite and in the twin's own pages.</summary>
    public string Process(string contents) => SqliteType().Replace(contents, word => word.Value switch
    {
        "BLOB" => "bytea",
        "INTEGER" => "bigint",
        "REAL" => "double precision",
        "TEXT" => "text COLLATE \"C\"",
        _ => "",
    });

    public override bool HasTable(DbConnection connection, string table) => connection.ExecuteScalar<bool>("SELECT to_regclass(@table) IS NOT NULL", new { table });

    /// <summary>A silo that freezes within a transaction would otherwise hold its locks until it thawed.</summary>
    public override void PrepareWriter(DbConnection connection) => connection.Execute("SET idle_in_transaction_session_timeout = '10s'");

    public override void TakeTurn(Transaction transaction) => transaction.Execute($"SELECT pg_advisory_xact_lock({SharedWriteLock})");

    public override string Translate(string query) => translated.Count > 1000 ? InList().Replace(query, " = ANY($1)") : translated.GetOrAdd(query, text => InList().Replace(text, " = ANY($1)"));

    public override string? Outage(Exception fault) => fault switch
    {
        PostgresException { SqlState: PostgresErrorCodes.DiskFull } => "the database's disk is full",
        PostgresException { SqlState: not (PostgresErrorCodes.ReadOnlySqlTransaction or "25P03" or ['0', '8', ..] or ['5', '3' or '7' or '8', ..]) } => null,
        NpgsqlException or TimeoutException => "the database cannot be reached",
        _ => null,
    };

    public override void Release()
    {
        using var connection = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(connection);
    }

    [GeneratedRegex(@"\b(BLOB|INTEGER|REAL|TEXT|WITHOUT ROWID)\b")]
    private static partial Regex SqliteType();

    [GeneratedRegex(@" IN (@\w+)")]
    private static partial Regex InList();
}

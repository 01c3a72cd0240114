using System.Data.Common;
using DbUp.Builder;

namespace Twin.Storage;

/// <summary>What differs between the kinds of database. Tables and queries are written once, in SQLite's dialect.</summary>
internal abstract class Engine
{
    /// <summary>For messages. It holds no password.</summary>
    public abstract string Name { get; }

    /// <summary>Whether other processes write to it too.</summary>
    public abstract bool IsShared { get; }

    /// <summary>Not yet open.</summary>
    public abstract DbConnection Connect();

    /// <summary>Readies an open connection for migrating, and keeps other processes from doing so until it closes.</summary>
    public abstract UpgradeEngineBuilder StartMigration(DbConnection connection);

    public abstract bool HasTable(DbConnection connection, string table);

    public abstract void PrepareWriter(DbConnection connection);

    /// <summary>Makes the transaction wait for any other that changes what several grains share.</summary>
    public abstract void TakeTurn(Transaction transaction);

    public abstract string Translate(string query);

    /// <summary>Why nothing can be stored at present; null where the fault is one statement's.</summary>
    public abstract string? Outage(Exception fault);

    /// <summary>Closes what it has pooled.</summary>
    public abstract void Release();
}

/// <summary>The database could not do what was asked. Nothing is lost by asking again.</summary>
internal sealed class StorageException(string message) : Exception(message);

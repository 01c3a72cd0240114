using System.Data;
using System.Data.Common;
using Dapper;
using Npgsql;
using Twin.Domain;

namespace Twin.Storage;

/// <summary>A backup is one SQLite file in the twin's own format, whichever database it is from or for.</summary>
internal static class Backups
{
    /// <summary>Writes the twin as it stood at one moment, while it goes on running. It migrates nothing, and leaves any earlier file whole until the new one is.</summary>
    /// <exception cref="InputException">The twin cannot be read, or the file written.</exception>
    public static void Write(Engine source, string file) => Guarded($"{source.Name} could not be backed up to {file}", draft =>
    {
        using DbConnection from = Open(source);
        if (source is SqliteEngine)
        {
            from.Execute("VACUUM INTO @draft", new { draft }, commandTimeout: 0);
        }
        else
        {
            using DbTransaction snapshot = from.BeginTransaction(IsolationLevel.RepeatableRead);
            if (!source.HasTable(from, "stored_format") || from.ExecuteScalar<int>("SELECT version FROM stored_format") != Migrator.Format)
            {
                throw new InputException($"{source.Name} holds no twin of this release's format; back it up with the release that wrote it");
            }

            var target = new SqliteEngine(draft);
            Migrator.Apply(target);
            using (DbConnection to = Open(target))
            {
                to.Execute("PRAGMA journal_mode = DELETE");
                Copy(from, to, Tables(to));
            }

            target.Release();
        }

        using (var written = new FileStream(draft, FileMode.Open, FileAccess.ReadWrite))
        {
            written.Flush(flushToDisk: true);
        }

        File.Move(draft, file, overwrite: true);
    }, $"{file}.{Environment.ProcessId}.part");

    /// <summary>Fills an empty twin, whole or not at all. A backup from an earlier release is migrated on the way, in a copy.</summary>
    /// <param name="scratch">A folder with room for that copy.</param>
    /// <exception cref="InputException">The backup is damaged or from a later release, or the twin is not empty.</exception>
    public static void Restore(string file, Engine target, string scratch) => Guarded($"{file} could not be restored, and nothing has changed", copy =>
    {
        using (FileStream original = File.OpenRead(file), copied = File.OpenWrite(copy))
        {
            original.CopyTo(copied);
        }

        var source = new SqliteEngine(copy);
        using DbConnection from = Open(source);
        if (!source.HasTable(from, "nodes") || from.ExecuteScalar<string>("PRAGMA quick_check(1)", commandTimeout: 0) != "ok")
        {
            throw new InputException($"{file} is damaged, or is no backup of a twin");
        }

        try
        {
            Migrator.Apply(source);
        }
        catch (InputException e)
        {
            throw new InputException(e.Message.Replace(source.Name, file), e);
        }

        Migrator.Apply(target);
        using DbConnection to = Open(target);
        Copy(from, to, Tables(from));
    }, Path.Combine(scratch, $"restore.{Environment.ProcessId}.part"));

    /// <param name="draft">Made empty and for its owner alone, since a twin holds secrets, and deleted afterwards.</param>
    private static void Guarded(string failure, Action<string> work, string draft)
    {
        try
        {
            File.WriteAllBytes(draft, []);
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(draft, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            }

            work(draft);
        }
        catch (Exception e) when (e is DbException or IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{failure}: {e.Message.ReplaceLineEndings(" ")}", e);
        }
        finally
        {
            new SqliteEngine(draft).Release();
            Array.ForEach(Array.FindAll([draft, $"{draft}-wal", $"{draft}-shm", $"{draft}-journal"], File.Exists), File.Delete);
        }
    }

    private static DbConnection Open(Engine engine)
    {
        DbConnection connection = engine.Connect();
        connection.Open();
        return connection;
    }

    /// <summary>Without those that the migrations themselves fill.</summary>
    private static string[] Tables(DbConnection sqlite) =>
        [.. sqlite.Query<string>("SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%' AND name NOT IN ('SchemaVersions', 'OrleansQuery', 'stored_format')")];

    private static void Copy(DbConnection from, DbConnection to, string[] tables)
    {
        using var transaction = new Transaction(to);
        transaction.Run(() =>
        {
            string[] quoted = Array.ConvertAll(tables, table => $"\"{table.Replace("\"", "\"\"")}\"");
            if (quoted.FirstOrDefault(table => transaction.Scalar($"SELECT 1 FROM {table} LIMIT 1") is not null) is { } used)
            {
                throw new InputException($"the twin is not empty (its table {used} has rows); restore into a new folder or database");
            }

            foreach (string table in quoted)
            {
                using IDataReader rows = from.ExecuteReader($"SELECT * FROM {table}", commandTimeout: 0);
                using NpgsqlBinaryImporter? bulk = (to as NpgsqlConnection)?.BeginBinaryImport($"COPY {table} FROM STDIN (FORMAT BINARY)");
                (var values, string insert) = (new object[rows.FieldCount], $"INSERT INTO {table} VALUES ({string.Join(", ", Enumerable.Range(0, rows.FieldCount).Select(i => $"@p{i}"))})");
                while (rows.Read())
                {
                    rows.GetValues(values);
                    bulk?.WriteRow(values);
                    _ = bulk is null ? transaction.Execute(insert, values) : 0;
                }

                bulk?.Complete();
            }
        });
    }
}

using System.Data.Common;
using Npgsql;

namespace Twin.Storage;

/// <summary>The statements of a write. Parameters are <c>@p0</c>, <c>@p1</c> and so on; each statement is prepared once.</summary>
internal sealed class Transaction(DbConnection connection) : IDisposable
{
    private readonly Dictionary<string, DbCommand> prepared = [];
    private readonly PostgresPipeline? pipeline = connection is NpgsqlConnection postgres ? new PostgresPipeline(postgres) : null;
    private DbTransaction? current;

    /// <summary>Whether the current transaction has raised a <see cref="Counter"/>.</summary>
    public bool RaisedCounter { get; set; }

    /// <returns>The number of rows changed.</returns>
    public int Execute(string sql, params ReadOnlySpan<object?> values) => Command(sql, values).ExecuteNonQuery();

    /// <returns>The first column of the first row, or null.</returns>
    public object? Scalar(string sql, params ReadOnlySpan<object?> values) => Command(sql, values).ExecuteScalar() is { } value and not DBNull ? value : null;

    /// <summary>For the many statements of a large write. It runs before any later statement, but its fault may be thrown by one, or by the commit.</summary>
    public void Queue(string sql, params ReadOnlySpan<object?> values) => Queue(ifUnchanged: null, sql, values);

    /// <param name="ifUnchanged">Makes the fault that fails the write if the statement changes no row.</param>
    public void Queue(Func<Exception>? ifUnchanged, string sql, params ReadOnlySpan<object?> values)
    {
        if (pipeline is not null)
        {
            pipeline.Add(sql, values, ifUnchanged);
        }
        else if (Execute(sql, values) == 0 && ifUnchanged is not null)
        {
            throw ifUnchanged();
        }
    }

    public void Dispose()
    {
        foreach (DbCommand command in prepared.Values)
        {
            command.Dispose();
        }
    }

    internal static object Stored(object? value) => value switch { null or double.NaN => DBNull.Value, bool flag => flag ? 1 : 0, _ => value };

    /// <summary>Runs what is queued.</summary>
    internal void Flush() => pipeline?.Flush();

    internal void Run(Action statements)
    {
        (current, RaisedCounter) = (connection.BeginTransaction(), false);
        try
        {
            statements();
            Flush();
            current.Commit();
        }
        finally
        {
            pipeline?.Clear();
            try
            {
                current.Dispose();
            }
            catch (DbException)
            {
                // A full disk or a lost connection has already rolled it back, and is the fault to report.
                connection.Close();
            }
        }
    }

    private DbCommand Command(string sql, ReadOnlySpan<object?> values)
    {
        Flush();
        if (!prepared.TryGetValue(sql, out DbCommand? command))
        {
            prepared[sql] = command = connection.CreateCommand();
            command.CommandText = sql;
            for (int i = 0; i < values.Length; i++)
            {
                DbParameter parameter = command.CreateParameter();
                parameter.ParameterName = $"@p{i}";
                command.Parameters.Add(parameter);
            }
        }

        command.Transaction = current;
        for (int i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = Stored(values[i]);
        }

        return command;
    }
}

using System.Data.Common;

namespace Twin.Storage;

/// <summary>The statements of a write. Parameters are <c>@p0</c>, <c>@p1</c> and so on; each statement is prepared once.</summary>
internal sealed class Transaction(DbConnection connection) : IDisposable
{
    private readonly Dictionary<string, DbCommand> prepared = [];
    private DbTransaction? current;

    /// <summary>Whether the current transaction has raised a <see cref="Counter"/>.</summary>
    public bool RaisedCounter { get; set; }

    /// <returns>The number of rows changed.</returns>
    public int Execute(string sql, params ReadOnlySpan<object?> values) => Command(sql, values).ExecuteNonQuery();

    /// <returns>The first column of the first row, or null.</returns>
    public object? Scalar(string sql, params ReadOnlySpan<object?> values) => Command(sql, values).ExecuteScalar() is { } value and not DBNull ? value : null;

    public void Dispose()
    {
        foreach (DbCommand command in prepared.Values)
        {
            command.Dispose();
        }
    }

    internal void Run(Action statements)
    {
        (current, RaisedCounter) = (connection.BeginTransaction(), false);
        try
        {
            statements();
            current.Commit();
        }
        finally
        {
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
            command.Parameters[i].Value = values[i] switch { null or double.NaN => DBNull.Value, bool flag => flag ? 1 : 0, var value => value };
        }

        return command;
    }
}

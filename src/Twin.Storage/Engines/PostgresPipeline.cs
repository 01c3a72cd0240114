using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;

namespace Twin.Storage;

/// <summary>Statements that travel to PostgreSQL together, since a round trip costs more than most of them do.</summary>
internal sealed partial class PostgresPipeline(NpgsqlConnection connection)
{
    private const int MostStatements = 500, MostBytes = 4 << 20;

    /// <summary>The driver sends numbered parameters without parsing the statement.</summary>
    private readonly Dictionary<string, string> numbered = [];
    private readonly List<(NpgsqlBatchCommand Command, Func<Exception>? IfUnchanged)> waiting = [];
    private int bytes;

    public void Add(string sql, ReadOnlySpan<object?> values, Func<Exception>? ifUnchanged)
    {
        if (!numbered.TryGetValue(sql, out string? text))
        {
            numbered[sql] = text = Parameter().Replace(sql, name => $"${int.Parse(name.Groups[1].ValueSpan, CultureInfo.InvariantCulture) + 1}");
        }

        var command = new NpgsqlBatchCommand(text);
        foreach (object? value in values)
        {
            command.Parameters.Add(new NpgsqlParameter { Value = Transaction.Stored(value) });
            bytes += (value as byte[])?.Length ?? 0;
        }

        waiting.Add((command, ifUnchanged));
        if (waiting.Count >= MostStatements || bytes >= MostBytes)
        {
            Flush();
        }
    }

    /// <summary>Throws the first fault, as running the statements one by one would.</summary>
    public void Flush()
    {
        if (waiting.Count == 0)
        {
            return;
        }

        using var batch = new NpgsqlBatch(connection);
        waiting.ForEach(statement => batch.BatchCommands.Add(statement.Command));
        try
        {
            batch.ExecuteNonQuery();
            CheckChanges();
        }
        catch (PostgresException)
        {
            CheckChanges();
            throw;
        }
        finally
        {
            Clear();
        }
    }

    public void Clear()
    {
        waiting.Clear();
        bytes = 0;
    }

    [GeneratedRegex(@"@p(\d+)")]
    private static partial Regex Parameter();

    /// <summary>A statement has its type only once it has run.</summary>
    private void CheckChanges()
    {
        foreach ((NpgsqlBatchCommand command, Func<Exception>? ifUnchanged) in waiting)
        {
            if (ifUnchanged is not null && command is { StatementType: StatementType.Insert or StatementType.Update or StatementType.Delete, Rows: 0 })
            {
                throw ifUnchanged();
            }
        }
    }
}

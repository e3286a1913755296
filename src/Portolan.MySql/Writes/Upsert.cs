using MySqlConnector;

namespace Portolan.MySql;

/// <summary>
/// An upsert that changes only the row with the chosen key. <c>ON DUPLICATE KEY UPDATE</c> fires on any unique key, so its first
/// assignment fails the statement unless the row in the way is that one.
/// </summary>
internal sealed class Upsert
{
    private const int MaxTries = 50;

    // Places that no column has.
    private const int AnotherRow = Failing.LastPlace;
    private const int LeftAlone = Failing.LastPlace - 1;

    private readonly SqlText _insert;
    private readonly SqlText _find;
    private readonly SqlText? _update;

    private Upsert(UpsertRow write, Dialect dialect)
    {
        var (table, row, scope) = (write.Table, new TableSource(write.Table), new SqlScope(dialect));
        scope.Name(row, dialect.Quote(table.Name));
        var key = Condition.All([.. write.Key.Select(c => new KeyMatch(row[c], Given(write, c)))])!;
        var guards = Condition.All([.. write.Guards.Select(c => new Comparison(ComparisonOperator.Equal, row[c], Given(write, c)))]) ?? Literal.True;
        List<string> assignments = [.. write.Updated.Where(c => c != write.Version).Select(c => $"{scope.Name(c)} = {RowWriter.Values([c], Given(write, c).Index, scope)}")];
        assignments.AddRange(write.Version is { } version && write.Updated.Count > 0 ? [$"{scope.Name(version)} = {scope.Name(version)} + 1"] : []);

        var (name, isChosen, isAllowed) = (scope.Name(write.Key[0]), scope.Conditions.Write(key), scope.Conditions.Write(guards));
        var kept = Failing.Refuse(LeftAlone, assignments.Count == 0 ? $"{name} <=> {name}" : $"({isAllowed}) IS NOT TRUE", name);
        var insert = $"{RowWriter.InsertInto(table, write.Columns, scope)} VALUES ({RowWriter.Values(write.Columns, 0, scope)})";
        Statement = scope.Finish(
            $"{insert} ON DUPLICATE KEY UPDATE {string.Join(", ", [$"{name} = {Failing.Refuse(AnotherRow, $"({isChosen}) IS NOT TRUE", kept)}", .. assignments])}", "INSERT", table);
        _insert = scope.Finish(insert, "INSERT", table);
        _find = scope.Finish($"SELECT 1 FROM {dialect.TableName(table)} WHERE {isChosen} FOR UPDATE", "SELECT", table);
        _update = assignments.Count == 0 ? null : scope.Finish($"UPDATE {dialect.TableName(table)} SET {string.Join(", ", assignments)} WHERE {isChosen} AND {isAllowed}", "UPDATE", table);
    }

    /// <summary>The one statement that most upserts need.</summary>
    public SqlText Statement { get; }

    public static Upsert Of(UpsertRow write, Dialect dialect) =>
        write.Translation is Upsert kept && kept.Statement.Dialect == dialect ? kept : (Upsert)(write.Translation = new Upsert(write, dialect));

    /// <summary>Racers that meet on two unique keys can deadlock. One that <paramref name="isAlone"/> in its transaction has lost nothing, and starts again.</summary>
    public async Task<int> RunAsync(DbLink link, Value[] arguments, bool isAlone, CancellationToken cancellationToken)
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                return await TryAsync(link, arguments, cancellationToken).ConfigureAwait(false);
            }
            catch (MySqlException error) when (error.ErrorCode == MySqlErrorCode.LockDeadlock && isAlone && tries < MaxTries)
            {
                using var restart = link.Command("START TRANSACTION");
                await restart.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
            }
        }
    }

    private async Task<int> TryAsync(DbLink link, Value[] arguments, CancellationToken cancellationToken)
    {
        try
        {
            await CountAsync(Statement).ConfigureAwait(false);
            return 1;
        }
        catch (MySqlException error) when (Failing.Refused(error.Message) == LeftAlone)
        {
            return 0;
        }
        catch (MySqlException error) when (Failing.Refused(error.Message) == AnotherRow)
        {
            // The chosen row may be there too. If it is not, a plain insert has the server say which key collides.
            using var find = link.Command(_find, arguments);
            return await find.ExecuteScalarAsync(cancellationToken).ConfigureAwait(false) is null ? await CountAsync(_insert).ConfigureAwait(false)
                : _update is null ? 0
                : await CountAsync(_update).ConfigureAwait(false);
        }

        async Task<int> CountAsync(SqlText sql)
        {
            using var command = link.Command(sql, arguments);
            return await command.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    private static Argument Given(UpsertRow write, Column column) => new(write.Columns.Index().First(c => c.Item == column).Index, column.Type, column.IsNullable);
}

using MySqlConnector;

namespace Portolan.MySql;

/// <summary>
/// An upsert in steps. <c>ON DUPLICATE KEY UPDATE</c> fires on any unique key and would overwrite an unrelated row, so it is never
/// left to change one. It serves only for the exclusive lock that it takes: after a plain insert, those who lost a race would each
/// hold a shared lock on the winner's row, and deadlock on updating it.
/// </summary>
internal sealed class Upsert
{
    private readonly SqlText? _find;
    private readonly SqlText? _update;
    private readonly SqlText _insertOrLock;

    private Upsert(UpsertRow write, Dialect dialect)
    {
        var (table, row) = (write.Table, new TableSource(write.Table));
        var key = Condition.All([.. write.Key.Select(c => new KeyMatch(row[c], Given(write, c)))]);
        if (write.Updated.Count == 0 || write.Guards.Count > 0)
        {
            _find = SelectWriter.Translate(new Select { From = row, Where = key, Outputs = [Literal.True], Lock = RowLock.Wait }, dialect);
        }

        if (write.Updated.Count > 0)
        {
            var scope = new SqlScope(dialect);
            var alias = scope.Alias(row);
            var assignments = write.Updated.Where(c => c != write.Version).Select(c => $"{scope.Name(c)} = {RowWriter.Values([c], Given(write, c).Index, scope)}")
                .Concat(write.Version is { } version ? [$"{scope.Name(version)} = {scope.Name(version)} + 1"] : []);
            var where = Condition.All([key, .. write.Guards.Select(c => new Comparison(ComparisonOperator.Equal, row[c], Given(write, c)))]);
            _update = scope.Finish($"UPDATE {dialect.TableName(table)} AS {alias} SET {string.Join(", ", assignments)}{scope.Selects.Where(where)}", "UPDATE", table);
        }

        Insert = RowWriter.InsertMany(table, write.Columns, 1, dialect);
        var name = dialect.Quote(write.Key[0].Name);
        _insertOrLock = new SqlText(dialect, $"{Insert.Text} ON DUPLICATE KEY UPDATE {name} = {Failing.Refuse(Failing.NoColumn, $"{name} <=> {name}", name)}", Insert.Parameters, [])
        {
            Operation = Insert.Operation,
            Table = table,
        };
    }

    public SqlText Insert { get; }

    public static Upsert Of(UpsertRow write, Dialect dialect) =>
        write.Translation is Upsert kept && kept.Insert.Dialect == dialect ? kept : (Upsert)(write.Translation = new Upsert(write, dialect));

    public async Task<int> RunAsync(DbLink link, Value[] arguments, CancellationToken cancellationToken)
    {
        if (await ChangeAsync().ConfigureAwait(false) is { } changed)
        {
            return changed;
        }

        try
        {
            return await CountAsync(_insertOrLock).ConfigureAwait(false);
        }
        catch (MySqlException error) when (Failing.Refused(error.Message) == Failing.NoColumn)
        {
            // If the row in the way is not the chosen one, the plain insert has the server say which key it collides on.
            return await ChangeAsync().ConfigureAwait(false) ?? await CountAsync(Insert).ConfigureAwait(false);
        }

        // Null if no row has the key.
        async Task<int?> ChangeAsync()
        {
            if (_find is null)
            {
                return await CountAsync(_update!).ConfigureAwait(false) > 0 ? 1 : null;
            }

            using var command = link.Command(_find, arguments);
            return await command.ExecuteScalarAsync(cancellationToken).ConfigureAwait(false) is null ? null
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

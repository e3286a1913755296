using System.Data.Common;
using System.Text;

namespace Portolan.Sql;

/// <summary>Compares migrations with a database's history, and applies those that are pending.</summary>
internal sealed class MigrationRunner(SqlStore store, IReadOnlyList<Migration> migrations)
{
    public async Task<IReadOnlyList<MigrationStatus>> ListAsync(CancellationToken cancellationToken)
    {
        var dialect = store.CreateDialect(await store.ReadSchemaOrNothingAsync(cancellationToken).ConfigureAwait(false));
        var connection = store.Connect();
        await using (connection.ConfigureAwait(false))
        {
            return Statuses(MigrationHistory.IsIn(dialect.Live) ? await MigrationHistory.ReadAsync(connection, cancellationToken).ConfigureAwait(false) : [], dialect);
        }
    }

    /// <summary>Applies each pending migration or, with a <paramref name="baseline"/>, only records those up to that number.</summary>
    public async Task<IReadOnlyList<Migration>> ApplyAsync(IProgress<Migration>? progress, int? baseline, CancellationToken cancellationToken)
    {
        if (baseline is not null && !migrations.Any(m => m.Number == baseline))
        {
            throw new MigrationException($"No migration has the number {baseline}. Name the last one whose changes the database has.");
        }

        var dialect = await store.DraftingDialectAsync(cancellationToken).ConfigureAwait(false);
        var (history, connection) = (new MigrationHistory(dialect), store.Connect());
        List<Migration> applied = [];
        await using (connection.ConfigureAwait(false))
        {
            // The history is read anew under each lock, since another process may have gone on in between.
            async Task ApplyNextAsync()
            {
                await connection.RunAsync(history.Create, cancellationToken).ConfigureAwait(false);
                var rows = await MigrationHistory.ReadAsync(connection, cancellationToken).ConfigureAwait(false);
                if (Next(rows, dialect) is { } next && !(next.Number > baseline))
                {
                    progress?.Report(next);
                    var stopped = rows.Find(r => r.Number == next.Number);
                    await RunAsync(next, baseline is null ? Statements(next, dialect) : [], stopped, dialect, connection, cancellationToken).ConfigureAwait(false);
                    applied.Add(next);
                }
            }

            try
            {
                for (var before = -1; applied.Count > before;)
                {
                    before = applied.Count;
                    await connection.ChangeSchemaAsync(ApplyNextAsync, cancellationToken).ConfigureAwait(false);
                }
            }
            finally
            {
                store.Dialect = null;
            }
        }

        return applied;
    }

    public async Task<string> ScriptAsync(int after, CancellationToken cancellationToken)
    {
        var dialect = await store.DraftingDialectAsync(cancellationToken).ConfigureAwait(false);
        var (history, changes) = (new MigrationHistory(dialect), dialect.Schema.Changes);
        var script = new StringBuilder(changes.ScriptStart).Append(history.Create).Append(";\n");
        foreach (var migration in migrations.Where(m => m.Number > after))
        {
            // Where it can be undone, the record comes first: a script that is run twice then stops before it changes anything.
            var (record, statements) = (history.Record(Row(migration), exists: false), Statements(migration, dialect).Select(s => s.Text));
            script.Append("\n-- ").Append(migration.Name).Append('\n')
                .AppendJoin("", (changes.IsTransactional ? ["BEGIN", record, .. statements, "COMMIT"] : statements.Append(record)).Select(changes.Terminated));
        }

        return script.ToString();
    }

    private static string ChecksumOf(IEnumerable<ScriptStatement> statements) => Migration.ChecksumOf(string.Join(";\n", statements.Select(s => s.Text)));

    // These errors speak of an object that is being saved, or of a query, and a migration has neither.
    private static string Reason(Exception error) => error switch
    {
        DuplicateKeyException => "Two rows would have the same key or unique value.",
        ForeignKeyException => "A row would refer to one that does not exist.",
        _ when error is InvalidEntityException || (error is QueryException query && StoreErrors.IsOverflow(query)) => "A row has a value that its column's type, or a constraint, does not allow.",
        _ => error.Message,
    };

    private HistoryRow Row(Migration migration) => new(migration.Number, migration.Name, migration.Checksum, store.Context.Time.GetUtcNow().UtcDateTime, null);

    private List<ScriptStatement> Statements(Migration migration, Dialect dialect)
    {
        SchemaSnapshot.RequireSystem(migration, store.Diagnostics.System);
        var statements = SqlScript.Split(migration.Sql, dialect.Syntax);
        return statements.Find(s => s.ControlsTransaction) is { } control
            ? throw new MigrationException($"{migration.Name} has {control.Verb} on line {control.Line}, but Portolan begins and ends the transaction. Remove that statement.")
            : statements;
    }

    private List<MigrationStatus> Statuses(List<HistoryRow> rows, Dialect dialect)
    {
        MigrationStatus Status(int number)
        {
            var (file, row) = (migrations.FirstOrDefault(m => m.Number == number), rows.Find(r => r.Number == number));
            var state = row is null ? MigrationState.Pending
                : file is null ? MigrationState.Missing
                : row.Checksum != (row.Done is { } done ? ChecksumOf(SqlScript.Split(file.Sql, dialect.Syntax).Take(done)) : file.Checksum) ? MigrationState.Edited
                : row.Done is null ? MigrationState.Applied : MigrationState.Stopped;
            return new(number, file?.Name ?? row!.Name, state, row is { Done: null } ? new DateTimeOffset(row.AppliedAt, TimeSpan.Zero) : null);
        }

        return [.. migrations.Select(m => m.Number).Union(rows.Select(r => r.Number)).Order().Select(Status)];
    }

    private Migration? Next(List<HistoryRow> rows, Dialect dialect)
    {
        var statuses = Statuses(rows, dialect);
        var problems = statuses.Select(s => s.State switch
        {
            MigrationState.Edited => $"{s.Name} was edited after it was applied. Put it back as it was, and make the change in a new migration.",
            MigrationState.Missing => $"{s.Name} was applied, but its file is missing. Put it back, or use a build that has it.",
            MigrationState.Pending when rows.Exists(r => r.Number > s.Number) => $"{s.Name} is pending, but a later migration has been applied. Delete it, and add it again as the last.",
            _ => null,
        }).OfType<string>().ToList();
        return problems.Count > 0
            ? throw new MigrationException(string.Join(' ', problems))
            : statuses.Find(s => s.State != MigrationState.Applied) is { } next ? migrations.First(m => m.Number == next.Number) : null;
    }

    private async Task RunAsync(Migration migration, List<ScriptStatement> statements, HistoryRow? stopped, Dialect dialect, SqlStoreConnection connection, CancellationToken cancellationToken)
    {
        var (history, isTransactional, guard) = (new MigrationHistory(dialect), dialect.Schema.Changes.IsTransactional, connection.GuardMigration(migration));
        var (done, isRecorded) = (stopped?.Done ?? 0, stopped is not null);
        var texts = await AdoptedNames.ResolveAsync(
            statements, () => SchemaSnapshot.Read([.. migrations.TakeWhile(m => m != migration)], store.Diagnostics.System), dialect, connection, cancellationToken).ConfigureAwait(false);
        async Task RunStatementAsync()
        {
            if (texts[done] is { } text)
            {
                await connection.RunAsync(text, cancellationToken).ConfigureAwait(false);
            }
        }

        async ValueTask<bool> RunAndRecordAsync()
        {
            await RunStatementAsync().ConfigureAwait(false);
            var row = Row(migration) with { Checksum = ChecksumOf(statements.Take(done + 1)), Done = done + 1 };
            await connection.RunAsync(history.Record(row, isRecorded), CancellationToken.None).ConfigureAwait(false);
            return true;
        }

        for (; done < statements.Count; done++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            guard?.Before(statements[done]);
            try
            {
                if (isTransactional)
                {
                    await RunStatementAsync().ConfigureAwait(false);
                }
                else
                {
                    // A change of rows and its record commit together, so it never runs twice.
                    isRecorded = await connection.AtomicallyAsync(RunAndRecordAsync, CancellationToken.None).ConfigureAwait(false);
                }
            }
            catch (Exception error) when (error is PortolanException or DbException)
            {
                throw new MigrationException(
                    $"{migration.Name} stopped at statement {done + 1} of {statements.Count}, on line {statements[done].Line}: {Reason(error)} " + (isTransactional
                        ? "Nothing of this migration was applied. Mend the file or the data, and apply it again."
                        : "This server cannot undo schema changes, so any statements before it stay applied. Mend that statement or the data, and apply again to go on from it."),
                    error);
            }
        }

        guard?.Finish();
        await connection.RunAsync(history.Record(Row(migration), isRecorded), CancellationToken.None).ConfigureAwait(false);
    }
}

using static System.FormattableString;

namespace Portolan.PostgreSql;

/// <summary>Moves an identity column's sequence past the keys that are given explicitly, which PostgreSQL does not do by itself.</summary>
internal static class Sequences
{
    /// <summary>The first half of Portolan's advisory locks: "Port" in ASCII. The second is 0 for the schema, or a sequence's id.</summary>
    public const int LockSpace = 0x506F7274;

    // A short way is walked by nextval, which cannot go back past what other sessions draw meanwhile, as setval could.
    private const int LongestWalk = 10_000;

    /// <summary>The statements that pass the keys of a batch.</summary>
    public static List<DbWrite> Pass(WriteBatch batch, Dialect dialect)
    {
        List<DbWrite> writes = [];
        for (var i = 0; batch.Shape.Kind == WriteKind.Insert && i < batch.Shape.Set.Length; i++)
        {
            if (Behind(batch.Shape.Set[i].Column, dialect) is { } sequence)
            {
                var highest = Enumerable.Range(0, batch.Rows.Length).Max(row => batch.Set(row, i).Integer);
                writes.AddRange(Move(sequence, "$1", [Value.Of(highest)], batch.Shape.Table, dialect));
            }
        }

        return writes;
    }

    /// <summary>The statements that pass every key that is stored in these columns.</summary>
    public static List<DbWrite> PassStored(IReadOnlyList<Column> columns, Dialect dialect) =>
    [
        .. columns.SelectMany(column => Behind(column, dialect) is { } sequence
            ? Move(sequence, $"(SELECT max({dialect.Quote(column.Name)}) FROM {dialect.TableName(column.Table)})", [], column.Table, dialect)
            : []),
    ];

    // A map whose keys are all assigned has no use for the sequence, so it does not fail for want of the right to move it.
    private static Sequence? Behind(Column column, Dialect dialect) =>
        column.Type.Kind == ValueKind.Integer && ColumnFacts.Of(dialect.Live.Find(column))?.Sequence is { Step: > 0 } sequence
        && (sequence.MayMove || column.Fill == ColumnFill.Identity) ? sequence : null;

    // Movers take turns. Rolling back to the savepoint frees the lock at once, and leaves the sequence where it was moved.
    private static DbWrite[] Move(Sequence sequence, string highest, Value[] arguments, Table table, Dialect dialect)
    {
        var move = Invariant($"""
            SELECT CASE WHEN (key::numeric - last) / {sequence.Step} > {LongestWalk} THEN setval({sequence.Sql}, key)
            WHEN key > last THEN (SELECT max(nextval({sequence.Sql})) FROM generate_series(last + 1, key, {sequence.Step})) END
            FROM (SELECT {highest}::int8 AS key, coalesce(pg_sequence_last_value({sequence.Sql}), nextval({sequence.Sql})) AS last
            FROM pg_advisory_xact_lock({LockSpace}, {sequence.Sql}::oid::int4) OFFSET 0) AS s
            """).ReplaceLineEndings(" ");
        SqlText Text(string sql, SqlSlot[] parameters, SqlOutput[] outputs) => new(dialect, sql, parameters, outputs) { Operation = "SELECT", Table = table };
        return
        [
            new(Text("SAVEPOINT portolan_sequence", [], []), []),
            new(Text(move, [.. arguments.Select((_, i) => new SqlSlot(i, StoreType.Int64))], [new(StoreType.Int64, "the sequence")]), arguments),
            new(Text("ROLLBACK TO SAVEPOINT portolan_sequence", [], []), []),
            new(Text("RELEASE SAVEPOINT portolan_sequence", [], []), []),
        ];
    }
}

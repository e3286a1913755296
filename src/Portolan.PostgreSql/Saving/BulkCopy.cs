using Npgsql;
using NpgsqlTypes;

namespace Portolan.PostgreSql;

/// <summary>One bulk insert by binary COPY.</summary>
internal sealed class BulkCopy(string sql, ColumnForm[] forms, NpgsqlDbType[] types)
{
    public string Sql { get; } = sql;

    /// <summary>The row that is written next.</summary>
    public Value[] Row { get; } = new Value[forms.Length];

    /// <summary>Null where COPY would not do what INSERT does: it converts no value, and knows neither rules nor row security.</summary>
    public static BulkCopy? For(Table table, IReadOnlyList<Column> columns, PostgreSqlDialect dialect)
    {
        var forms = columns.Select(dialect.Form).ToArray();
        NpgsqlDbType[] types = [.. forms.Select(WireType).OfType<NpgsqlDbType>()];
        return types.Length > 0 && types.Length == forms.Length
            ? new($"COPY {dialect.TableName(table)} ({string.Join(", ", columns.Select(c => dialect.Quote(c.Name)))}) FROM STDIN (FORMAT binary)", forms, types)
            : null;
    }

    /// <summary>Sends <see cref="Row"/> and the rows that follow it.</summary>
    public async Task<long> RunAsync(NpgsqlConnection connection, IRowSource rows, CancellationToken cancellationToken)
    {
        var importer = await connection.BeginBinaryImportAsync(Sql, cancellationToken).ConfigureAwait(false);
        try
        {
            do
            {
                // A token that fired in mid-write would cost the connection, and with it the caller's transaction.
                cancellationToken.ThrowIfCancellationRequested();
                await importer.StartRowAsync(CancellationToken.None).ConfigureAwait(false);
                for (var i = 0; i < types.Length; i++)
                {
                    forms[i].Check(Row[i]);
                    await WriteAsync(importer, Row[i], types[i]).ConfigureAwait(false);
                }
            }
            while (await rows.ReadAsync(Row, cancellationToken).ConfigureAwait(false));
        }
        catch
        {
            await AbandonAsync(importer).ConfigureAwait(false);
            throw;
        }

        await using (importer.ConfigureAwait(false))
        {
            return (long)await importer.CompleteAsync(CancellationToken.None).ConfigureAwait(false);
        }
    }

    // If the server has refused an earlier row, it says so only now. The error that stopped the COPY is the one to report.
    private static async Task AbandonAsync(NpgsqlBinaryImporter importer)
    {
        try
        {
            await importer.DisposeAsync().ConfigureAwait(false);
        }
        catch (NpgsqlException)
        {
            await importer.DisposeAsync().ConfigureAwait(false);
        }
    }

    private static NpgsqlDbType? WireType(ColumnForm form) => form.Facts is not { TakesCopy: true } facts ? null : (form.Column.Type.Kind, facts.TypeName) switch
    {
        (ValueKind.Integer, "int2") => NpgsqlDbType.Smallint,
        (ValueKind.Integer, "int4") => NpgsqlDbType.Integer,
        (ValueKind.Real, "float4") => NpgsqlDbType.Real,
        (ValueKind.Text, "jsonb") => NpgsqlDbType.Jsonb,
        (ValueKind.Text, "bpchar" or "citext" or "json") => NpgsqlDbType.Text,
        (ValueKind.Text, _) when form.IsEnum => NpgsqlDbType.Text,
        (ValueKind.DateTime, "timestamp" or "timestamptz") => NpgsqlDbType.Timestamp,
        _ => form.IsPlain ? Parameters.WireType(form.Column.Type.Store) : null,
    };

    private static Task WriteAsync(NpgsqlBinaryImporter importer, in Value value, NpgsqlDbType type) => value.IsNull ? importer.WriteNullAsync() : type switch
    {
        NpgsqlDbType.Boolean => importer.WriteAsync(value.Boolean, type),
        NpgsqlDbType.Smallint => importer.WriteAsync((short)value.Integer, type),
        NpgsqlDbType.Integer => importer.WriteAsync((int)value.Integer, type),
        NpgsqlDbType.Real => importer.WriteAsync((float)value.Real, type),
        NpgsqlDbType.Double => importer.WriteAsync(value.Real, type),
        NpgsqlDbType.Numeric => importer.WriteAsync(value.Decimal, type),
        NpgsqlDbType.Text or NpgsqlDbType.Jsonb => importer.WriteAsync(value.Text, type),
        NpgsqlDbType.Bytea => importer.WriteAsync(value.Binary, type),
        NpgsqlDbType.Uuid => importer.WriteAsync(value.Guid, type),
        NpgsqlDbType.Date => importer.WriteAsync(Epoch.Days(value), type),
        NpgsqlDbType.Interval => importer.WriteAsync(value.Duration, type),
        _ => importer.WriteAsync(Epoch.Whole(value), type),
    };
}

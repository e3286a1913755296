using System.Data.Common;
using Portolan.Diagnostics;

namespace Portolan.Sql;

/// <summary>A store that speaks SQL. It reads the live schema before its first statement, and again when that proves out of date.</summary>
internal abstract class SqlStore(StoreContext context, StoreDiagnostics diagnostics) : Store
{
    private volatile Dialect? _dialect;

    public StoreContext Context { get; } = context;

    public StoreDiagnostics Diagnostics { get; } = diagnostics;

    /// <summary>The dialect for the schema as it was last read; null if it has to be read.</summary>
    public Dialect? Dialect
    {
        get => _dialect;
        set => _dialect = value;
    }

    /// <summary>The database is a file that has not been created yet.</summary>
    public virtual bool IsMissing => false;

    /// <summary>The SQL store behind another, which is needed to do something.</summary>
    public static SqlStore Of(Store store, string purpose) =>
        store.As<SqlStore>() ?? throw new NotSupportedException($"Only a SQL store can {purpose}. Use SQLite, PostgreSQL or MySQL.");

    public abstract override SqlStoreConnection Connect();

    /// <summary>Makes a session's connection over one that the caller owns, and never closes that or ends its transaction.</summary>
    public abstract SqlStoreConnection Join(DbConnection connection, DbTransaction? transaction);

    public abstract Dialect CreateDialect(LiveSchema live);

    /// <summary>The statement's kept translation, if it is still good.</summary>
    public SqlText? Translated(Statement statement) => statement.Translation is SqlText sql && sql.Dialect == _dialect ? sql : null;

    public virtual SqlText Translate(Statement statement, Dialect dialect) => statement switch
    {
        Select query => SelectWriter.Translate(query, dialect),
        WriteShape shape => RowWriter.Translate(shape, dialect),
        _ => SetWriteWriter.Translate((SetWrite)statement, dialect),
    };

    public override string Describe(Statement statement) =>
        (Translated(statement) ?? Translate(statement, _dialect ?? CreateDialect(LiveSchema.Empty))).Text;

    /// <summary>Reads every table and view, with keys, indexes and foreign keys.</summary>
    public async Task<LiveSchema> ReadSchemaAsync(CancellationToken cancellationToken)
    {
        var connection = Connect();
        await using (connection.ConfigureAwait(false))
        {
            return await connection.ReadSchemaAsync(mappedOnly: false, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>As <see cref="ReadSchemaAsync"/>, but a file that has not been created yet has no tables.</summary>
    public async Task<LiveSchema> ReadSchemaOrNothingAsync(CancellationToken cancellationToken) =>
        IsMissing ? LiveSchema.Empty : await ReadSchemaAsync(cancellationToken).ConfigureAwait(false);

    /// <summary>The dialect for a database with no tables. Only a store whose SQL depends on the server's version connects for it.</summary>
    public virtual Task<Dialect> DraftingDialectAsync(CancellationToken cancellationToken) => Task.FromResult(CreateDialect(LiveSchema.Empty));

    public override async Task CheckSchemaAsync(IReadOnlyList<Table> tables, SchemaFindings findings, CancellationToken cancellationToken)
    {
        var dialect = CreateDialect(await ReadSchemaOrNothingAsync(cancellationToken).ConfigureAwait(false));
        HashSet<Column> borneOut = [];
        var connection = Connect();
        await using (connection.ConfigureAwait(false))
        {
            foreach (var column in tables.SelectMany(t => t.Columns))
            {
                if (dialect.Live.Find(column) is { } live && !dialect.Schema.CanHold(column, live) && dialect.Schema.RowsFit(column) is { } query
                    && await connection.QueryAsync(query, [StoreType.Boolean], cancellationToken).ConfigureAwait(false) is [[{ Boolean: true }]])
                {
                    borneOut.Add(column);
                }
            }
        }

        new SchemaCheck(dialect, borneOut, findings).Run(tables);
    }

    public override async Task CreateSchemaAsync(CancellationToken cancellationToken)
    {
        var connection = Connect();
        await using (connection.ConfigureAwait(false))
        {
            try
            {
                await connection.ChangeSchemaAsync(
                    async () =>
                    {
                        var live = await connection.ReadSchemaAsync(mappedOnly: false, cancellationToken).ConfigureAwait(false);
                        foreach (var statement in SchemaAdditions.Statements(Context.Tables, CreateDialect(live)))
                        {
                            await connection.RunAsync(statement, cancellationToken).ConfigureAwait(false);
                        }
                    },
                    cancellationToken).ConfigureAwait(false);
            }
            finally
            {
                _dialect = null;
            }
        }
    }
}

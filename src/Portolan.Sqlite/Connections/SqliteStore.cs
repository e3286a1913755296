using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Microsoft.Data.Sqlite;
using Portolan.Diagnostics;

namespace Portolan.Sqlite;

/// <summary>A SQLite database, reached through the C API.</summary>
[SuppressMessage("Usage", "CA2213", Justification = "The semaphore has no wait handle, and a transaction may end after the store.")]
internal sealed class SqliteStore : SqlStore
{
    public SqliteStore(StoreContext context, SqliteSource source)
        : base(context, new StoreDiagnostics(context, "sqlite", Path.GetFileName(source.Name)) { StatusCode = StatusCode })
    {
        (Source, Pool) = (source, new HandlePool(source));
        var names = new Dictionary<string, Table>(StringComparer.OrdinalIgnoreCase);
        foreach (var table in context.Tables)
        {
            if (!names.TryAdd(table.Name, table))
            {
                throw new MappingException($"SQLite has no schemas, so the tables {names[table.Name]} and {table} would be one. Give them different names.");
            }
        }
    }

    public SqliteSource Source { get; }

    public HandlePool Pool { get; }

    /// <summary>Writers of this process queue here, in order and without a thread each, before they ask SQLite for its lock.</summary>
    public SemaphoreSlim WriterTurn { get; } = new(1, 1);

    public override bool IsMissing => Source.IsMissing;

    public override SqlStoreConnection Connect() => new SqliteStoreConnection(this, new SqliteLink(this, null), joinsTransaction: false);

    public override SqlStoreConnection Join(DbConnection connection, DbTransaction? transaction)
    {
        if (connection is not SqliteConnection lent)
        {
            throw new ArgumentException($"This store is SQLite, and cannot work on a {connection.GetType().Name}. Pass a Microsoft.Data.Sqlite.SqliteConnection.", nameof(connection));
        }

        if (SQLitePCL.raw.GetNativeLibraryName() is not Sqlite3.Library and var library)
        {
            throw new ArgumentException($"This connection belongs to the native library {library}, and Portolan uses {Sqlite3.Library}. Use SQLitePCLRaw.bundle_e_sqlite3.", nameof(connection));
        }

        var inTransaction = lent.Handle is { } handle && Sqlite3.sqlite3_get_autocommit(handle.DangerousGetHandle()) == 0;
        return new SqliteStoreConnection(this, new SqliteLink(this, lent), inTransaction);
    }

    public override Dialect CreateDialect(LiveSchema live) => new SqliteDialect(live);

    public override ValueTask DisposeAsync()
    {
        Pool.Dispose();
        Source.Dispose();
        return default;
    }

    private static string? StatusCode(DbException error) => (error as SqliteException)?.SqliteExtendedErrorCode.ToString(CultureInfo.InvariantCulture);
}

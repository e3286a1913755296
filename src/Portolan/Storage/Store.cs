namespace Portolan.Storage;

/// <summary>The seam: a place that holds the model's tables. It is shared by threads, and making one does no I/O.</summary>
internal abstract class Store : IAsyncDisposable
{
    /// <summary>Makes a session's connection. This is cheap: nothing is opened until it is needed.</summary>
    public abstract StoreConnection Connect();

    /// <summary>Adds the tables, columns and indexes that are missing, and drops nothing.</summary>
    public abstract Task CreateSchemaAsync(CancellationToken cancellationToken);

    /// <summary>Notes how the stored tables differ from the mapped ones. A store with no catalogue tries to read each.</summary>
    public virtual async Task CheckSchemaAsync(IReadOnlyList<Table> tables, SchemaFindings findings, CancellationToken cancellationToken)
    {
        var connection = Connect();
        await using (connection.ConfigureAwait(false))
        {
            foreach (var source in tables.Select(table => new TableSource(table)))
            {
                try
                {
                    var query = new Select { From = source, Outputs = [.. source.Table.Columns.Select(c => source[c])], Take = new Literal(Value.Of(1), StoreType.Int32) };
                    await connection.ReadAsync(query, [], new RowBuffer(), default, cancellationToken).ConfigureAwait(false);
                }
                catch (MappingException error)
                {
                    findings.Faults.AddRange([.. error.Problems.Except(findings.Faults)]);
                }
            }
        }
    }

    /// <summary>Takes in a connection that the innermost store has made around the caller's own.</summary>
    public virtual StoreConnection Adopt(StoreConnection joined) => joined;

    /// <summary>What the store would run, for people to read.</summary>
    public abstract string Describe(Statement statement);

    /// <summary>This store, or the one it wraps, as a <typeparamref name="T"/>.</summary>
    public virtual T? As<T>()
        where T : class => this as T;

    public abstract ValueTask DisposeAsync();
}

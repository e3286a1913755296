using Portolan.Storage;

namespace Portolan;

/// <summary>The tables behind a store's maps.</summary>
public sealed class StoreSchema
{
    internal StoreSchema(Store backend, IReadOnlyList<Table> tables) => (Backend, Tables) = (backend, tables);

    internal Store Backend { get; }

    internal IReadOnlyList<Table> Tables { get; }

    /// <summary>Adds the tables, columns and indexes that are missing. It never drops or changes what is there.</summary>
    public Task CreateAsync(CancellationToken cancellationToken = default) => Backend.CreateSchemaAsync(cancellationToken);

    /// <summary>Compares the maps with the tables that are there, and changes nothing.</summary>
    public async Task<SchemaReport> CheckAsync(CancellationToken cancellationToken = default)
    {
        var findings = new SchemaFindings();
        await Backend.CheckSchemaAsync(Tables, findings, cancellationToken).ConfigureAwait(false);
        return new SchemaReport(findings.Faults, findings.Advice);
    }
}

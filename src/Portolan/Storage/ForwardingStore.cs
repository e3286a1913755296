namespace Portolan.Storage;

/// <summary>A store that stands on another, and has connections of its own.</summary>
internal abstract class ForwardingStore(Store inner) : Store
{
    protected Store Inner { get; } = inner;

    public sealed override StoreConnection Connect() => Wrap(Inner.Connect());

    public sealed override StoreConnection Adopt(StoreConnection joined) => Wrap(Inner.Adopt(joined));

    public override Task CreateSchemaAsync(CancellationToken cancellationToken) => Inner.CreateSchemaAsync(cancellationToken);

    public override Task CheckSchemaAsync(IReadOnlyList<Table> tables, SchemaFindings findings, CancellationToken cancellationToken) =>
        Inner.CheckSchemaAsync(tables, findings, cancellationToken);

    public override string Describe(Statement statement) => Inner.Describe(statement);

    public override T? As<T>()
        where T : class => this as T ?? Inner.As<T>();

    public override ValueTask DisposeAsync() => Inner.DisposeAsync();

    /// <summary>This store's connection around one of the store beneath.</summary>
    protected abstract StoreConnection Wrap(StoreConnection connection);
}

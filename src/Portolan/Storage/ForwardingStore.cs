namespace Portolan.Storage;

/// <summary>A store that stands on another, and has connections of its own.</summary>
internal abstract class ForwardingStore(Store inner) : Store
{
    protected Store Inner { get; } = inner;

    public override Task CreateSchemaAsync(CancellationToken cancellationToken) => Inner.CreateSchemaAsync(cancellationToken);

    public override string Describe(Statement statement) => Inner.Describe(statement);

    public override T? As<T>()
        where T : class => this as T ?? Inner.As<T>();

    public override ValueTask DisposeAsync() => Inner.DisposeAsync();
}

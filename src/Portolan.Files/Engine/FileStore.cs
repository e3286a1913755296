using Portolan.Memory;
using Portolan.Storage;

namespace Portolan.Files;

/// <summary>The in-memory store, with what it commits kept in files.</summary>
internal sealed class FileStore(StoreContext context, FileKeeper keeper) : ForwardingStore(new MemoryStore(context, keeper, MemoryStore.DefaultWriteTimeout))
{
    public FileKeeper Keeper => keeper;

    protected override StoreConnection Wrap(StoreConnection connection) => new FileConnection((MemoryConnection)connection, keeper);
}

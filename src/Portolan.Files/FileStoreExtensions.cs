using Portolan.Files;

namespace Portolan;

/// <summary>Chooses a folder of files as the store.</summary>
public static class FileStoreExtensions
{
    /// <summary>Keeps each table in a file that is named after it, such as <c>Supplier.csv</c>.</summary>
    /// <param name="builder">The store's builder.</param>
    /// <param name="folder">The folder. Creating the schema, or the first save, makes it.</param>
    /// <param name="format">The kind of file.</param>
    /// <param name="options">How to read what the files leave in doubt.</param>
    public static DataStoreBuilder UseFiles(this DataStoreBuilder builder, string folder, FileFormat format, FileStoreOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        if (!Enum.IsDefined(format))
        {
            throw new ArgumentOutOfRangeException(nameof(format), "Use Csv, Json or Xml.");
        }

        var settings = new FileSettings(Path.GetFullPath(folder), format, options ?? new());
        return builder.UseStore(context => new FileStore(context, new FileKeeper(settings, context))).Decorate((store, model) =>
        {
            store.As<FileStore>()?.Keeper.Members.Learn(model);
            return store;
        });
    }
}

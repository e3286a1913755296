namespace Portolan.Files;

/// <summary>What the user chose. The folder is a full path.</summary>
internal sealed record FileSettings(string Folder, FileFormat Format, FileStoreOptions Options)
{
    /// <summary>How deep JSON and XML may nest.</summary>
    public const int MaxDepth = 128;

    public string Extension => Format.ToString().ToLowerInvariant();
}

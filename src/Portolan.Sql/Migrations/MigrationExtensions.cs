using System.Text;
using Portolan.Sql;

namespace Portolan;

/// <summary>Writes and applies the migrations of a SQL store.</summary>
public static class MigrationExtensions
{
    /// <summary>
    /// Writes the next migration into a folder, from the difference between the maps and the migrations there, and gives its path.
    /// It gives null, and writes nothing, if there is no difference.
    /// </summary>
    /// <exception cref="MigrationException">The change needs consent or a value. The message lists all that it needs.</exception>
    public static async Task<string?> AddMigrationAsync(
        this StoreSchema schema, string folder, string name, MigrationOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (name.Length > 100 || !name.All(c => char.IsLetterOrDigit(c) || c is '_' or '-' or ' '))
        {
            throw new MigrationException("A migration's name becomes that of a file. Use up to 100 letters, digits, spaces, hyphens and underscores.");
        }

        var store = Of(schema);
        var earlier = Path.Exists(folder) ? MigrationSet.FromFolder(folder).Migrations : [];
        var dialect = await store.DraftingDialectAsync(cancellationToken).ConfigureAwait(false);
        if (new MigrationDraft(dialect, store.Diagnostics.System, earlier).Write(schema.Tables, options ?? new()) is not { } sql)
        {
            return null;
        }

        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, $"{(earlier is [.., var last] ? last.Number : 0) + 1:D4}_{name.Trim().Replace(' ', '_')}.sql");
        await File.WriteAllBytesAsync(path, Encoding.UTF8.GetBytes(sql), CancellationToken.None).ConfigureAwait(false);
        return path;
    }

    /// <summary>
    /// Applies the pending migrations in order, and gives those that it applied. Several processes may call it at once.
    /// <paramref name="progress"/> is told of each migration as it starts.
    /// </summary>
    /// <exception cref="MigrationException">An applied file was edited or is missing, or a statement failed.</exception>
    public static Task<IReadOnlyList<Migration>> MigrateAsync(
        this StoreSchema schema, MigrationSet migrations, IProgress<Migration>? progress = null, CancellationToken cancellationToken = default) =>
        Runner(schema, migrations).ApplyAsync(progress, baseline: null, cancellationToken);

    /// <summary>Records the migrations up to a number as applied without running them, for a database that has their tables already.</summary>
    public static Task<IReadOnlyList<Migration>> BaselineAsync(this StoreSchema schema, MigrationSet migrations, int through, CancellationToken cancellationToken = default) =>
        Runner(schema, migrations).ApplyAsync(null, through, cancellationToken);

    /// <summary>Says where each migration stands, by number. It changes nothing.</summary>
    public static Task<IReadOnlyList<MigrationStatus>> ListMigrationsAsync(this StoreSchema schema, MigrationSet migrations, CancellationToken cancellationToken = default) =>
        Runner(schema, migrations).ListAsync(cancellationToken);

    /// <summary>One script for the server's own shell, which applies and records the migrations whose number is above <paramref name="after"/>.</summary>
    public static Task<string> ScriptMigrationsAsync(this StoreSchema schema, MigrationSet migrations, int after = 0, CancellationToken cancellationToken = default) =>
        Runner(schema, migrations).ScriptAsync(after, cancellationToken);

    private static MigrationRunner Runner(StoreSchema schema, MigrationSet migrations) =>
        new(Of(schema), (migrations ?? throw new ArgumentNullException(nameof(migrations))).Migrations);

    private static SqlStore Of(StoreSchema schema) => SqlStore.Of((schema ?? throw new ArgumentNullException(nameof(schema))).Backend, "have migrations");
}

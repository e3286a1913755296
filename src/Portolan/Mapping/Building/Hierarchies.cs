using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>Lets rows tell their class: by a discriminator in one table, or by a table for each class.</summary>
internal static class Hierarchies
{
    public const string DefaultDiscriminator = "Discriminator";

    private const int LongestName = 128;

    public static void Join(Draft draft, RowBuilder rows, List<string> problems)
    {
        var (config, root) = (draft.Config, draft.Root);
        if (draft.Base is not null && Misplaced(config, root.Config) is { } call)
        {
            problems.Add($"{draft.InMap} {call} is called, but it holds for a whole hierarchy. Move the call to the map of {root.Name}.");
        }

        if (draft is { Shape.Create: null, HasDerived: false, Config.Create: null })
        {
            problems.Add($"{draft.Name} is abstract, and no class below it is mapped. Give it a map, and each class that derives from it too.");
        }

        if (root.Config.HasTablePerClass)
        {
            GiveTable(draft, rows, problems);
        }
        else if (root.HasDerived || root.Config.Discriminator is not null || root.Config.DiscriminatorValue is not null)
        {
            Discriminate(draft, rows, problems);
        }
    }

    private static string? Misplaced(TypeConfig own, TypeConfig root)
    {
        return own.Key is { } key && root.Key is { } rootKey && (key.Length != rootKey.Length || !Array.TrueForAll(key, k => Array.Exists(rootKey, r => !Differs(k, r)))) ? "Key"
            : Differs(own.Version, root.Version) ? "Version"
            : Differs(own.Tenant, root.Tenant) ? "Tenant"
            : Differs(own.SoftDelete, root.SoftDelete) ? "SoftDelete"
            : Differs(own.CreatedAt, root.CreatedAt) ? "CreatedAt"
            : Differs(own.UpdatedAt, root.UpdatedAt) ? "UpdatedAt"
            : own.Discriminator is not null ? "Discriminator"
            : own.HasTablePerClass ? "TablePerClass"
            : own.CacheFor is not null && own.CacheFor != root.CacheFor ? "Cached"
            : own.IsReadOnly && !root.IsReadOnly ? "View or ReadOnly"
            : null;

        // A base class of maps may make the same call for every class.
        static bool Differs(MemberConfig? own, MemberConfig? root) => own is not null && !string.Equals(own.Path, root?.Path, StringComparison.OrdinalIgnoreCase);
    }

    private static void GiveTable(Draft draft, RowBuilder rows, List<string> problems)
    {
        var config = draft.Config;
        if (config.Discriminator is not null || config.DiscriminatorValue is not null)
        {
            problems.Add($"{draft.InMap} a discriminator is named, but with TablePerClass a row's tables tell its class. Keep one of the two.");
        }

        if (draft.Base is not null && draft.Layout.Key.Length > 0)
        {
            var names = config.Key is { } key && Array.TrueForAll(key, k => k.Column is not null) ? Array.ConvertAll(key, k => k.Column!) : null;
            draft.Entity.OwnPart = rows.Join(draft, rows.OwnTable(draft), names);
        }
    }

    private static void Discriminate(Draft draft, RowBuilder rows, List<string> problems)
    {
        var (config, layout, root) = (draft.Config, draft.Layout, draft.Root);
        if (draft.Base is not null && config.Table is { } table && table != (root.Config.Table ?? root.Name))
        {
            problems.Add($"{draft.InMap} a table is named, but the classes below {root.Name} share its table. Call TablePerClass() in the map of {root.Name}, or drop the name.");
        }

        // No row is of an abstract class, so it needs no value, and the first class that has one decides the column's type.
        if (draft is { Shape.Create: null, Config.Create: null })
        {
            return;
        }

        var value = config.DiscriminatorValue is int number ? Value.Of(number) : Value.Of((string?)config.DiscriminatorValue ?? draft.Name);
        var spec = value.Kind == ValueKind.Integer ? ColumnSpec.Of(typeof(int)) : ColumnSpec.Of(typeof(string)) with { Type = new(StoreType.Text, LongestName) };
        var slot = layout.Discriminator ??= rows.Claim(root, root.Part, root.Config.Discriminator ?? DefaultDiscriminator, spec, isNullable: false, $"The discriminator of {root.Name}");
        if (slot.Column.Type.Kind != value.Kind || ValueCheck.Problem(slot.Column.Type, value) is not null)
        {
            problems.Add($"The discriminator value of {draft.Name} does not fit {slot.Column}. Give every class of the hierarchy a number, or every one a text of at most {LongestName} characters.");
        }
        else if (layout.Entities.Find(other => other.DiscriminatorValue == value) is { } same)
        {
            problems.Add($"{same.ClrType.FullName} and {draft.Type.FullName} have the same discriminator value. Give one of them another with map.DiscriminatorValue.");
        }

        draft.Entity.DiscriminatorValue = value;
        if (draft == root)
        {
            slot.Column.Initial = value;
        }
    }
}

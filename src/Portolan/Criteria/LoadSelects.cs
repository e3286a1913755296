using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Whose rows a session sees.</summary>
internal readonly record struct TenantScope(object? Tenant, bool AllTenants);

/// <summary>A read for the loader. Its first argument is a key or a list of keys.</summary>
internal abstract class LoadSelect
{
    public abstract Select Select { get; }

    /// <summary>The arguments for one run.</summary>
    public abstract Value[] Bind(in Value keys, in TenantScope scope);
}

/// <summary>
/// The reads that load objects by key and by relation, built once for each store. The outputs start with the target's row (see
/// <see cref="Slot.IsLazy"/>). A tenant holds in all of them, for an owned class through its owner.
/// </summary>
internal sealed class LoadSelects(Model model)
{
    /// <summary>The object with one key, compared as a query would.</summary>
    public LoadSelect ByKey(EntityModel entity, bool filtered, bool allTenants) => throw new NotImplementedException(model.ToString());

    /// <summary>The objects with a list of keys, compared as a query would, under the named filters.</summary>
    public LoadSelect ByKeys(EntityModel entity, bool allTenants) => throw new NotImplementedException(model.ToString());

    /// <summary>
    /// The objects that a list of foreign keys leads to, with no named filter. Where <see cref="IsPositional"/>, one more output
    /// gives the position of the key that matched.
    /// </summary>
    public LoadSelect Referenced(EntityModel entity, bool allTenants) => throw new NotImplementedException(model.ToString());

    /// <summary>
    /// The items of a list of owners, by position and then key, under the named filters but those ignored; owned items pass every filter.
    /// One more output gives the owner: its position in the list where <see cref="IsPositional"/>, or else its key.
    /// </summary>
    public LoadSelect Items(CollectionMember member, IReadOnlyCollection<string> ignoredFilters, bool allTenants) => throw new NotImplementedException(model.ToString());

    /// <summary>The rows of a list of owners with only their key, their version and this member's slots read; the rest are null.</summary>
    public LoadSelect Content(LazyMember member, bool allTenants) => throw new NotImplementedException(model.ToString());

    /// <summary>Whether the store must say which key matched: a text key may match another spelling, and a composite one needs a join.</summary>
    public static bool IsPositional(RowLayout layout) => layout.Key is not [{ Column.Type.Kind: not ValueKind.Text }];
}

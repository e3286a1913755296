using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>Builds keys on demand, since a key may hold a reference, whose columns follow its target's key.</summary>
internal sealed class KeyResolver(MemberFactory members, RowBuilder rows, List<string> problems)
{
    private readonly HashSet<Draft> _started = [];
    private readonly HashSet<Draft> _open = [];

    /// <summary>The key that a foreign key to the class holds; empty after a mistake.</summary>
    public Slot[] Of(Draft draft, string neededBy)
    {
        if (_open.Contains(draft.Root) && draft.Layout.Key.Length == 0)
        {
            problems.Add($"The key of {draft.Name} depends on itself, through {neededBy}. Make the key of members that are not references back to {draft.Name}.");
        }

        Resolve(draft.Root);
        if (draft.Root.Config is { IsReadOnly: true, Key: null } && draft.Holder is null)
        {
            problems.Add($"{neededBy} needs the key of {draft.Name}, which has none. Name one with map.Key.");
        }

        return draft.Layout.Key;
    }

    public void Resolve(Draft draft)
    {
        if (draft.Base is not null || !_started.Add(draft))
        {
            return;
        }

        _open.Add(draft);
        if ((draft.Holder is { } holder ? OfItems(draft, holder) : OfMembers(draft)) is { Length: > 0 } key)
        {
            rows.SetKey(draft, key);
        }

        _open.Remove(draft);
    }

    private Slot[]? OfItems(Draft draft, FieldPlan holder) =>
        members.Links.ToOwner(holder) is { } link ? [.. link.Slots, members.Links.Place(holder, isNullable: false)] : null;

    private Slot[]? OfMembers(Draft draft)
    {
        if (draft.Config.Key is not { } parts)
        {
            if (!draft.Config.IsReadOnly)
            {
                problems.Add($"{draft.Name} has no key. Give it a member named Id or {draft.Name}Id, or name its key with map.Key(x => x.Member).");
            }

            return null;
        }

        var key = new List<Slot>();
        foreach (var part in parts)
        {
            var field = draft.Find(part);
            if (field is not null && Unfit(field) is null)
            {
                members.Build(field.Top);
            }
            else if (field is not null || part.IsIgnored)
            {
                problems.Add($"{draft.Name}.{part.Path} cannot be a key: {(field is null ? "it is ignored. Store it, or name another." : Unfit(field))}");
            }

            if (field?.Member is null)
            {
                return null;
            }

            key.AddRange(Array.FindAll([.. field.Member.Slots], slot => !key.Contains(slot)));
        }

        return [.. key];
    }

    private static string? Unfit(FieldPlan field) => field switch
    {
        { Kind: FieldKind.ValueObject } => $"it has several members. Name each, as in map.Key(x => x.{field.FullName}.A, x => x.{field.FullName}.B), or make it one column with Convert.",
        { Kind: FieldKind.Lazy or FieldKind.Owned or FieldKind.Inverse } or { IsInLazy: true } => "it is not a column of the row. Name a scalar member or a reference.",
        { Joined: not null } => "it is in a joined table. Drop InTable.",
        { Spec.Type.Store: StoreType.Json or StoreType.Single or StoreType.Double } => "stores do not compare JSON or floating-point numbers exactly. Use an integer, a Guid or text.",
        { Config.Fill.Kind: FillKind.Computed } or { Config.IsFilledOnInsert: true } => "the store fills it, and only an integer key can come from the store. Drop the default; an empty Guid key gets a value by itself.",
        _ => null,
    };
}

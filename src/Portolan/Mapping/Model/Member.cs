using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>A stored field of a mapped class or of one of its value objects.</summary>
internal abstract class Member(MemberSite site)
{
    /// <summary>The class that holds it; in a hierarchy, the topmost mapped one that does.</summary>
    public EntityModel Entity { get; } = site.Entity;

    public MemberPath Path { get; } = site.Path;

    public string Name => Path.Last.Name;

    /// <summary>Such as <c>Billing.City</c>.</summary>
    public string FullName { get; } = site.FullName;

    /// <summary>Such as <c>Invoice.Billing.City</c>.</summary>
    public string Label => FullName.Length == 0 ? Entity.Name : $"{Entity.Name}.{FullName}";

    public Type Type => Path.Last.Shape.Type;

    /// <summary>Whether C# lets it be null. Its column may be nullable without that, inside an optional value object or a hierarchy.</summary>
    public bool IsOptional { get; } = site.Path.Last.IsNullable;

    /// <summary>The slots of its class's row that store it.</summary>
    public abstract IReadOnlyList<Slot> Slots { get; }

    /// <summary>Moves it between its owner and a row; null for a relation.</summary>
    public Binding? Binding { get; set; }
}

internal readonly record struct MemberSite(EntityModel Entity, MemberPath Path, string FullName);

/// <summary>A member that is one column.</summary>
internal sealed class ScalarMember(MemberSite site, Slot slot, Codec codec) : Member(site)
{
    public Slot Slot { get; } = slot;

    public Codec Codec { get; } = codec;

    public override IReadOnlyList<Slot> Slots { get; } = [slot];
}

/// <summary>A member whose own members are columns of its owner.</summary>
internal sealed class ValueObjectMember(MemberSite site, IReadOnlyList<Member> members, Slot? presence) : Member(site)
{
    private readonly Slot[] _slots = [.. members.SelectMany(m => m.Slots).Concat(presence is null ? [] : [presence]).Distinct()];

    public IReadOnlyList<Member> Members { get; } = members;

    /// <summary>True in this Boolean slot says that an optional value is there. With no such slot, it is there if any of its slots is not null.</summary>
    public Slot? Presence { get; } = presence;

    public override IReadOnlyList<Slot> Slots => _slots;

    /// <summary>Reads and writes the value by itself, at its slots' indexes. It leaves out relations.</summary>
    public Binding Value { get; set; } = null!;

    public bool HasRelations => Members.Any(m => m is RelationMember or ValueObjectMember { HasRelations: true });

    public bool IsPresent(ReadOnlySpan<Value> row)
    {
        if (!IsOptional || Presence is not null)
        {
            return !IsOptional || row[Presence!.Index].Boolean;
        }

        foreach (var slot in _slots)
        {
            if (!row[slot.Index].IsNull)
            {
                return true;
            }
        }

        return false;
    }

    public void WritePresence(bool isPresent, Span<Value> row)
    {
        if (!isPresent)
        {
            foreach (var slot in _slots)
            {
                row[slot.Index] = default;
            }
        }

        if (Presence is not null)
        {
            row[Presence.Index] = Storage.Value.Of(isPresent);
        }
    }
}

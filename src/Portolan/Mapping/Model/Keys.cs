using System.Globalization;
using System.Runtime.CompilerServices;
using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>Keys and tenants, between the objects that users pass and stored values. A composite key is a list value.</summary>
internal static class Keys
{
    /// <summary>The key or foreign key in these slots; null if any part is.</summary>
    public static Value Of(Slot[] slots, ReadOnlySpan<Value> row)
    {
        if (slots.Length == 1)
        {
            return row[slots[0].Index];
        }

        var parts = new Value[slots.Length];
        for (var i = 0; i < parts.Length; i++)
        {
            if ((parts[i] = row[slots[i].Index]).IsNull)
            {
                return default;
            }
        }

        return Value.OfList(parts);
    }

    public static Value Part(in Value key, int index) => key.Kind == ValueKind.List ? key.List[index] : key;

    /// <exception cref="QueryException">The key is not of the key's type.</exception>
    public static Value Encode(EntityModel entity, object key)
    {
        var slots = entity.Layout.Key;
        if (slots.Length == 1)
        {
            return TryEncode(slots[0].Codec, key) ?? throw WrongKey(entity, key);
        }

        if (key is not ITuple tuple || tuple.Length != slots.Length)
        {
            throw WrongKey(entity, key);
        }

        var parts = new Value[slots.Length];
        for (var i = 0; i < parts.Length; i++)
        {
            parts[i] = TryEncode(slots[i].Codec, tuple[i]) ?? throw WrongKey(entity, key);
        }

        return Value.OfList(parts);
    }

    /// <summary>A session's tenant as a value for the class's tenant slot.</summary>
    /// <exception cref="QueryException">There is no tenant, or it is not of the member's type.</exception>
    public static Value EncodeTenant(RowLayout layout, object? tenant) =>
        TryEncode(layout.Tenant!.Codec, tenant) ?? throw new QueryException(tenant is null
            ? $"{layout.Root.Name} belongs to a tenant, and this session has none. Use OpenSession(tenant), or OpenSessionForAllTenants() to cross tenants."
            : $"The tenant of {layout.Root.Name} is a {layout.Tenant.Codec.ClrType.Name}, but this session's is a {tenant.GetType().Name} or does not fit. Open the session with the right type.");

    public static object? Decode(EntityModel entity, in Value key)
    {
        var slots = entity.Layout.Key;
        if (slots.Length == 1)
        {
            return slots[0].Codec.DecodeBoxed(key);
        }

        var parts = new object?[slots.Length];
        for (var i = 0; i < parts.Length; i++)
        {
            parts[i] = slots[i].Codec.DecodeBoxed(key.List[i]);
        }

        return new CompositeKey(parts);
    }

    /// <summary>Whether a key is one that the store or the session has yet to make.</summary>
    public static bool IsUnset(RowLayout layout, in Value key) =>
        key.IsNull || ((layout.HasIdentity || layout.GeneratesGuids) && key.Kind != ValueKind.Pending && key.Low == 0 && key.High == 0);

    /// <summary>The key that an object's members hold now; null while a part is not known.</summary>
    public static Value Read(EntityModel entity, object instance)
    {
        var slots = entity.Layout.Key;
        var parts = new Value[slots.Length];
        for (var i = 0; i < parts.Length; i++)
        {
            var slot = slots[i];
            if (entity.Links.Find(l => l.Reference is not null && l.Slots.Contains(slot)) is { } link
                && ReadReference(link.Reference!, instance) is { IsNull: false } foreign)
            {
                parts[i] = Part(foreign, Array.IndexOf(link.Slots, slot));
            }
            else if (entity.Scalars[slot.Index] is { } scalar)
            {
                parts[i] = scalar.Codec.EncodeBoxed(scalar.Path.Get(instance));
            }
        }

        return parts.Length == 0 || Array.Exists(parts, p => p.IsNull) ? default
            : parts.Length > 1 ? Value.OfList(parts)
            : IsUnset(entity.Layout, parts[0]) ? default : parts[0];
    }

    /// <summary>The key that a reference member leads to now; null if it is null or leads to an object with no key yet.</summary>
    public static Value ReadReference(ReferenceMember member, object instance) => OfTarget(member.Target, member.Path.Get(instance));

    /// <summary>The key of an object or a <see cref="Ref{T}"/>; null for null, and for an object with no key yet.</summary>
    public static Value OfTarget(EntityModel target, object? value) => value switch
    {
        null => default,
        IStoredRef stored => stored.StoredKey,
        IRef reference => Read(target, reference.Target!),
        _ => Read(target, value),
    };

    private static Value? TryEncode(Codec codec, object? value)
    {
        if (value is null)
        {
            return null;
        }

        if (value.GetType() == codec.ClrType || codec.ClrType.IsInstanceOfType(value))
        {
            return codec.EncodeBoxed(value);
        }

        if (!IsInteger(value.GetType()) || !IsInteger(codec.ClrType))
        {
            return null;
        }

        try
        {
            return codec.EncodeBoxed(Convert.ChangeType(value, codec.ClrType, CultureInfo.InvariantCulture));
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    private static bool IsInteger(Type type) => !type.IsEnum && Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.UInt64;

    private static QueryException WrongKey(EntityModel entity, object? key)
    {
        var slots = entity.Layout.Key;
        var wanted = string.Join(", ", slots.Select(s => $"{s.Codec.ClrType.Name} {s.Name}"));
        var given = key is ITuple tuple ? $"({string.Join(", ", Enumerable.Range(0, tuple.Length).Select(i => tuple[i]?.GetType().Name ?? "null"))})" : key?.GetType().Name ?? "null";
        return new(slots.Length == 0
            ? $"{entity.Name} has no key, so it cannot be found by one. Use a query, or name a key in its map."
            : $"The key of {entity.Name} is {(slots.Length == 1 ? wanted : $"the tuple ({wanted})")}, and the {given} that was given does not fit it. Pass a value of the key's type.");
    }
}

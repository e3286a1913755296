using Portolan.Mapping;

namespace Portolan;

/// <summary>Takes what a map states about a key of one member.</summary>
public sealed class KeyBuilder<TKey> : ValueBuilder<TKey, KeyBuilder<TKey>>
{
    private readonly TypeConfig _owner;
    private readonly MemberConfig _member;

    internal KeyBuilder(TypeConfig owner, MemberConfig member)
        : base(member.Facets) => (_owner, _member) = (owner, member);

    /// <summary>Names the column.</summary>
    public KeyBuilder<TKey> Column(string name)
    {
        _member.Column = name ?? "";
        return this;
    }

    /// <summary>Says that objects bring their own keys, so that 0 and an empty <see cref="Guid"/> are keys like any other.</summary>
    public KeyBuilder<TKey> Assigned()
    {
        _owner.IsKeyAssigned = true;
        return this;
    }
}

/// <summary>Takes what a map states about a key of several members, or of fields.</summary>
public sealed class CompositeKeyBuilder
{
    private readonly TypeConfig _owner;

    internal CompositeKeyBuilder(TypeConfig owner) => _owner = owner;

    /// <summary>Names the columns, one for each member in order.</summary>
    public CompositeKeyBuilder Columns(params string[] names)
    {
        ArgumentNullException.ThrowIfNull(names);
        var key = _owner.Key!;
        if (names.Length != key.Length)
        {
            _owner.Problems.Add($"its key has {key.Length} members, but Columns names {names.Length}. Name one column for each member.");
        }

        for (var i = 0; i < Math.Min(names.Length, key.Length); i++)
        {
            key[i].Column = names[i] ?? "";
        }

        return this;
    }

    /// <summary>Says that objects bring their own keys, as they always do where a key has several members.</summary>
    public CompositeKeyBuilder Assigned()
    {
        _owner.IsKeyAssigned = true;
        return this;
    }
}

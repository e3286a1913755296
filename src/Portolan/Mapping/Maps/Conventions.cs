using System.Linq.Expressions;
using Portolan.Mapping;

namespace Portolan;

/// <summary>What holds in every map of a store, unless a map says otherwise.</summary>
public sealed class Conventions
{
    private readonly Dictionary<Type, TypeConfig> _types = [];

    internal Conventions()
    {
    }

    internal bool StoresEmptyTextAsNull { get; private set; }

    internal bool StoresEnumsAsText { get; private set; }

    /// <summary>Configures every member of a type, nullable or not.</summary>
    public TypeConvention<T> ForType<T>()
    {
        var type = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
        if (!_types.TryGetValue(type, out var config))
        {
            _types[type] = config = new();
        }

        return new(config, config.Member(""));
    }

    /// <summary>Stores empty text as null. It loads as empty text into a <c>string</c>, and as null into a <c>string?</c>. Keys are left as they are.</summary>
    public Conventions EmptyTextAsNull()
    {
        StoresEmptyTextAsNull = true;
        return this;
    }

    /// <summary>Stores every enum by name.</summary>
    public Conventions EnumsAsText()
    {
        StoresEnumsAsText = true;
        return this;
    }

    /// <summary>What is stated for a type, or for its member of this name.</summary>
    internal MemberConfig? Find(Type type, string member = "") => _types.TryGetValue(type, out var config) ? config.Find(member) : null;

    internal IEnumerable<string> Problems() =>
        _types.Count == 0 ? [] : _types.SelectMany(type => type.Value.Problems.Select(p => $"In the convention for {TypeNames.Of(type.Key)}, {p}"));
}

/// <summary>Takes what is stated about every member of type <typeparamref name="T"/>.</summary>
public sealed class TypeConvention<T> : ValueBuilder<T, TypeConvention<T>>
{
    private readonly TypeConfig _type;
    private readonly MemberConfig _value;

    internal TypeConvention(TypeConfig type, MemberConfig value)
        : base(value.Facets) => (_type, _value) = (type, value);

    /// <summary>Configures one member of every <typeparamref name="T"/>, such as the amount of every <c>Money</c>.</summary>
    public TypeConvention<TMember> Member<TMember>(Expression<Func<T, TMember?>> member)
    {
        var config = _type.Member(member);
        if (_value.Path.Length > 0 || config.Path.Contains('.', StringComparison.Ordinal))
        {
            _type.Problems.Add($"{member} reaches into a member's members. Use ForType with the type that declares the last one.");
        }

        return new(_type, config);
    }

    /// <summary>Leaves every such member out.</summary>
    public void Ignore() => _value.IsIgnored = true;
}

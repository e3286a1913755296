using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using Portolan.CompilerServices;
using Portolan.Mapping;

namespace Portolan;

/// <summary>The map of some class. Derive from <see cref="Map{T}"/>.</summary>
public abstract class Map
{
    private protected Map()
    {
    }

    internal abstract Type EntityType { get; }

    internal abstract Shape? EntityShape { get; }

    /// <summary>Runs the map, and gives <paramref name="config"/> with what it stated.</summary>
    internal abstract TypeConfig Describe(TypeConfig config);
}

/// <summary>Says how <typeparamref name="T"/> is stored. Declare it <c>partial</c>, and state only what differs from the conventions.</summary>
[SuppressMessage("ApiDesign", "RS0022", Justification = "Map has no protected members to expose.")]
public abstract class Map<T> : Map
    where T : class
{
    internal sealed override Type EntityType => typeof(T);

    internal sealed override Shape? EntityShape => GeneratedShape;

    /// <summary>For generated code: the fields of <typeparamref name="T"/>.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected virtual Shape<T>? GeneratedShape => null;

    internal sealed override TypeConfig Describe(TypeConfig config)
    {
        Configure(new MapBuilder<T>(config));
        return config;
    }

    /// <summary>States what differs from the conventions. It runs when a store is built.</summary>
    protected virtual void Configure(MapBuilder<T> map)
    {
    }
}

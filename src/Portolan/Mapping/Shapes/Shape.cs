using System.ComponentModel;
using Portolan.Mapping;

namespace Portolan.CompilerServices;

/// <summary>For generated code: what the compiler knows of a type.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Shape
{
    private protected Shape(Type type) => Type = type;

    internal Type Type { get; }

    /// <summary>This shape without <see cref="Nullable{T}"/>.</summary>
    internal virtual Shape Core => this;

    /// <summary>The codec for the enum, if this is one.</summary>
    internal virtual Codec? EnumCodec(bool asText) => null;

    /// <summary>The codec as a <see cref="Codec{T}"/> of exactly this type.</summary>
    internal abstract Codec Adapt(Codec codec);

    /// <summary>The binding of a value object of this type.</summary>
    internal virtual Binding Compose(Binding[] fields, ValueObjectMember member) => throw new InvalidOperationException($"{Type.Name} has no fields.");
}

/// <summary>For generated code: what the compiler knows of <typeparamref name="T"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public class Shape<T> : Shape
{
    internal Shape()
        : base(typeof(T))
    {
    }

    internal override Codec Adapt(Codec codec) => codec as Codec<T> ?? new CastCodec<T>(codec, Cast);

    private protected virtual T Cast(object? value) => (T)value!;
}

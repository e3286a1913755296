using System.Runtime.CompilerServices;
using Portolan.CompilerServices;

namespace Portolan.Mapping;

/// <summary>A field that is never used, and only keeps the places of those after it the same as in its base class.</summary>
internal sealed class OverriddenField(string name) : Field(name);

internal sealed class UnreachableField(string name, string typeName) : Field(name)
{
    public string TypeName { get; } = typeName;
}

/// <summary>A field that can be read and written.</summary>
internal abstract class TypedField(string name, Shape shape, bool isNullable) : Field(name)
{
    public Shape Shape { get; } = shape;

    public bool IsNullable { get; } = isNullable;

    /// <summary>The one field of a box, which gives a list's item or a lazy value an owner.</summary>
    public static TypedField OfBox<T>(Shape<T> shape, bool isNullable) =>
        new TypedField<object, T>("Value", shape, isNullable, static (ref box) => ref ((StrongBox<T>)box).Value!);

    public abstract object? Get(object owner);

    /// <summary>Sets the field and gives the owner, which for a struct is a changed copy.</summary>
    public abstract object Set(object owner, object? value);

    public abstract Binding Bind(ScalarMember member);

    public abstract Binding Bind(Binding valueObject);

    /// <summary>The codec of a type whose only field this is.</summary>
    public abstract Codec Wrap(IObjectShape owner, Codec inner);
}

internal sealed class TypedField<TOwner, TField>(string name, Shape<TField> shape, bool isNullable, FieldAccessor<TOwner, TField> accessor)
    : TypedField(name, shape, isNullable)
{
    public override object? Get(object owner)
    {
        var typed = (TOwner)owner;
        return accessor(ref typed);
    }

    public override object Set(object owner, object? value)
    {
        var typed = (TOwner)owner;
        accessor(ref typed) = (TField)value!;
        return typed!;
    }

    public override Binding Bind(ScalarMember member) => new ScalarBinding<TOwner, TField>(accessor, (Codec<TField>)Shape.Adapt(member.Codec), member);

    public override Binding Bind(Binding valueObject) => new NestedBinding<TOwner, TField>(accessor, (Binding<TField>)valueObject);

    public override Codec Wrap(IObjectShape owner, Codec inner) =>
        new WrapperCodec<TOwner, TField>(owner.Type, owner.Create as Func<TOwner> ?? (() => default!), accessor, (Codec<TField>)Shape.Adapt(inner))
        {
            Wrapped = (Name, inner),
            RoundTrips = inner.RoundTrips,
        };
}

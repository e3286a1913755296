using Portolan.CompilerServices;

namespace Portolan.Mapping;

/// <summary>A class or struct whose fields are known.</summary>
internal interface IObjectShape
{
    Type Type { get; }

    /// <summary>The fields, those of base classes first.</summary>
    Field[] Fields { get; }

    /// <summary>Makes an instance to load into; null for a struct or an abstract class.</summary>
    Func<object>? Create { get; }

    /// <summary>Whether it is a struct or a record.</summary>
    bool IsValueLike { get; }
}

internal sealed class ClassShape<T>(Func<object>? create, Func<Field[]> fields, bool isRecord) : Shape<T>, IObjectShape
    where T : class
{
    Type IObjectShape.Type => Type;

    // Fields are listed late, since classes may refer to each other.
    public Field[] Fields => field ??= fields();

    public Func<object>? Create => create;

    public bool IsValueLike => isRecord;

    internal override Binding Compose(Binding[] bindings, ValueObjectMember member) =>
        new ClassBinding<T>(create!, Array.ConvertAll(bindings, b => (Binding<object>)b), member);
}

internal sealed class StructShape<T>(Func<Field[]> fields) : Shape<T>, IObjectShape
    where T : struct
{
    Type IObjectShape.Type => Type;

    public Field[] Fields => field ??= fields();

    public Func<object>? Create => null;

    public bool IsValueLike => true;

    internal override Binding Compose(Binding[] bindings, ValueObjectMember member) => new StructBinding<T>(Array.ConvertAll(bindings, b => (Binding<T>)b));
}

internal sealed class EnumShape<T> : Shape<T>
    where T : struct, Enum
{
    internal override Codec EnumCodec(bool asText) => asText ? new EnumTextCodec<T> { RoundTrips = false } : new EnumCodec<T>(typeof(T));
}

internal sealed class NullableShape<T>(Shape<T> inner) : Shape<T?>
    where T : struct
{
    internal override Shape Core => inner;

    internal override Codec Adapt(Codec codec) => codec is Codec<T> plain ? new NullableCodec<T>(plain) : base.Adapt(codec);

    internal override Binding Compose(Binding[] fields, ValueObjectMember member) => new NullableBinding<T>((Binding<T>)inner.Compose(fields, member), member);
}

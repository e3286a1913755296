using System.ComponentModel;
using Portolan.Mapping;

namespace Portolan.CompilerServices;

/// <summary>For generated code: makes shapes and fields.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Shapes
{
    /// <summary>A scalar, or a type that needs a converter.</summary>
    public static Shape<T> Opaque<T>() => new();

    /// <summary>An enum.</summary>
    public static Shape<T> Enum<T>()
        where T : struct, Enum => new EnumShape<T>();

    /// <summary>A nullable struct.</summary>
    public static Shape<T?> Nullable<T>(Shape<T> inner)
        where T : struct => new NullableShape<T>(inner);

    /// <summary>A class. An abstract one has no way to be made.</summary>
    public static Shape<T> Class<T>(Func<object>? create, Func<Field[]> fields, bool isRecord)
        where T : class => new ClassShape<T>(create, fields, isRecord);

    /// <summary>A struct.</summary>
    public static Shape<T> Struct<T>(Func<Field[]> fields)
        where T : struct => new StructShape<T>(fields);

    /// <summary>A list, set or array.</summary>
    public static Shape<TList> List<TList, TItem>(Shape<TItem> item, bool itemIsNullable, Func<List<TItem>, TList> create)
        where TList : IEnumerable<TItem> => new ListShape<TList, TItem>(item, itemIsNullable, create);

    /// <summary>A dictionary.</summary>
    public static Shape<TDictionary> Dictionary<TDictionary, TKey, TItem>(
        Shape<TKey> key, Shape<TItem> item, bool itemIsNullable, Func<Dictionary<TKey, TItem>, TDictionary> create)
        where TDictionary : IEnumerable<KeyValuePair<TKey, TItem>>
        where TKey : notnull => new DictionaryShape<TDictionary, TKey, TItem>(key, item, itemIsNullable, create);

    /// <summary>Adds items to a collection that has no constructor for them.</summary>
    public static TCollection Filled<TCollection, TItem>(TCollection collection, IEnumerable<TItem> items)
        where TCollection : ICollection<TItem>
    {
        ArgumentNullException.ThrowIfNull(items);
        foreach (var item in items)
        {
            collection.Add(item);
        }

        return collection;
    }

    /// <summary>A <see cref="Ref{T}"/>.</summary>
    public static Shape<Ref<T>> Ref<T>(Shape<T> target)
        where T : class => new RefShape<T>(target);

    /// <summary>A <see cref="RefList{T}"/>.</summary>
    public static Shape<RefList<T>> RefList<T>()
        where T : class => new RefListShape<T>();

    /// <summary>A field. <typeparamref name="TOwner"/> is its struct, or <c>object</c> for a class.</summary>
    public static Field Field<TOwner, TField>(string name, Shape<TField> shape, bool isNullable, FieldAccessor<TOwner, TField> accessor) =>
        new TypedField<TOwner, TField>(name, shape, isNullable, accessor);

    /// <summary>The field of a property that a derived class overrides with a field of its own.</summary>
    public static Field Overridden(string name) => new OverriddenField(name);

    /// <summary>A field whose type generated code cannot name.</summary>
    public static Field Unreachable(string name, string typeName) => new UnreachableField(name, typeName);
}

/// <summary>For generated code: gives a field by reference.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate ref TField FieldAccessor<TOwner, TField>(ref TOwner owner);

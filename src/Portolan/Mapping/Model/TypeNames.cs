namespace Portolan.Mapping;

/// <summary>Names types for messages and tables.</summary>
internal static class TypeNames
{
    /// <summary>Such as <c>List&lt;Track&gt;</c>.</summary>
    public static string Of(Type type) =>
        Nullable.GetUnderlyingType(type) is { } inner ? Of(inner) + "?"
        : type.IsGenericType && Bare(type) != type.Name ? $"{Bare(type)}<{string.Join(", ", type.GenericTypeArguments.Select(Of))}>"
        : type.Name;

    /// <summary>The name with no type arguments.</summary>
    public static string Bare(Type type) => type.Name.IndexOf('`', StringComparison.Ordinal) is > 0 and var end ? type.Name[..end] : type.Name;
}

namespace Portolan.Tool;

/// <summary>The C# types that stored types load into.</summary>
internal static class ClrTypes
{
    /// <summary>The names that scaffolded code uses, or that a program beside it is likely to, which no class may take.</summary>
    public static readonly string[] Reserved =
    [
        "System", "Portolan", "Program", "Naming", "Guid", "DateTime", "DateTimeOffset", "DateOnly", "TimeOnly", "TimeSpan", "Object", "String", "Task", "Exception",
        "ArgumentOutOfRangeException", "FormatException", "JsonSerializable", "JsonSerializerContext", "DataStore", "DataStoreBuilder", "DataSession", CodeFiles.JsonContext,
    ];

    public static string Name(StoreType type) => type switch
    {
        StoreType.Boolean => "bool",
        StoreType.Int16 => "short",
        StoreType.Int32 => "int",
        StoreType.Int64 => "long",
        StoreType.Single => "float",
        StoreType.Double => "double",
        StoreType.Decimal => "decimal",
        StoreType.Text or StoreType.Json => "string",
        StoreType.Binary => "byte[]",
        StoreType.Guid => "Guid",
        StoreType.DateTime => "DateTime",
        StoreType.Instant => "DateTimeOffset",
        StoreType.Date => "DateOnly",
        StoreType.Time => "TimeOnly",
        _ => "TimeSpan",
    };

    public static bool IsInSystem(string type) => type.TrimEnd('?', '[', ']') is "Guid" or "DateTime" or "DateTimeOffset" or "DateOnly" or "TimeOnly" or "TimeSpan";
}

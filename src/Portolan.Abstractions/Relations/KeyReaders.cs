using System.Runtime.CompilerServices;

namespace Portolan;

/// <summary>How to read each mapped class's key, for a <see cref="Ref{T}"/> that was made from an object and so has no session to ask.</summary>
internal static class KeyReaders
{
    private static readonly ConditionalWeakTable<Type, Func<object, object?>> Readers = [];

    public static void Register(Type type, Func<object, object?> reader) => Readers.AddOrUpdate(type, reader);

    public static object? Read(object entity) => Readers.TryGetValue(entity.GetType(), out var reader) ? reader(entity) : null;
}

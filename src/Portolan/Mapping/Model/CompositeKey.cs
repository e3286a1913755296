using System.Runtime.CompilerServices;

namespace Portolan.Mapping;

/// <summary>A composite key for users. Native AOT cannot make a typed tuple at run time, so this one equals any tuple with the same parts.</summary>
internal sealed class CompositeKey(object?[] parts) : ITuple
{
    public int Length => parts.Length;

    public object? this[int index] => parts[index];

    public override bool Equals(object? obj) =>
        obj is ITuple other && other.Length == Length && Enumerable.Range(0, Length).All(i => Equals(parts[i], other[i]));

    public override int GetHashCode() => parts.Aggregate(0, HashCode.Combine);

    public override string ToString() => $"({string.Join(", ", parts)})";
}

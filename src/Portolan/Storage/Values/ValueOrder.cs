namespace Portolan.Storage;

/// <summary>The order that every store gives values of one kind: nulls first, and text by code point.</summary>
internal static class ValueOrder
{
    public static int Compare(in Value left, in Value right)
    {
        if (left.Kind != right.Kind)
        {
            return (int)left.Kind - (int)right.Kind;
        }

        return left.Kind switch
        {
            ValueKind.Real => left.Real.CompareTo(right.Real),
            ValueKind.Decimal => left.Decimal.CompareTo(right.Decimal),
            ValueKind.Text => TextOrder.Compare(left.Text, right.Text),
            ValueKind.Binary => left.Binary.AsSpan().SequenceCompareTo(right.Binary),
            ValueKind.Guid => left.Guid.CompareTo(right.Guid),
            ValueKind.List => CompareLists(left.List, right.List),
            _ => left.Low.CompareTo(right.Low),
        };
    }

    private static int CompareLists(Value[] left, Value[] right)
    {
        for (var i = 0; i < left.Length && i < right.Length; i++)
        {
            if (Compare(left[i], right[i]) is not 0 and var order)
            {
                return order;
            }
        }

        return left.Length - right.Length;
    }
}

using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>One item of a relation, as a value of the row that owns it. It is null if there is none.</summary>
internal static class SequenceResults
{
    public static Operand First(RowSet items, bool mayJoin)
    {
        if (items is { IsDistinct: true, Skip: not null })
        {
            throw items.Translation.Refuse("Inside a lambda, a position among distinct items cannot be read. Select the list, and take the item from the results.");
        }

        var item = items.Element is CapturedOperand captured ? items.Translation.Scalar(captured) : items.Element;
        var outer = mayJoin ? items.Outer! : new(items.Translation, items.From) { ForbidsJoins = true };
        var first = item.Lift(value => new Subquery(items.Ordered([value], limit: 1), isNullable: true), outer);
        return RefOperand.Unwrap(first) is ScalarOperand { DecodesNull: false } or EntityOperand
            ? first
            : new ChoiceOperand(new Exists(items.Ordered([Literal.True], limit: 1)), first, CapturedOperand.Fixed(null, typeof(object)));
    }

    public static RowSet Reverse(RowSet items)
    {
        var reversed = Steps.Settle(items).FullOrder.Select(order => order with { IsDescending = !order.IsDescending }).ToList();
        items.Order.Clear();
        items.Order.AddRange(reversed);
        return items.IsDistinct ? throw items.Translation.Unsupported() : items;
    }
}

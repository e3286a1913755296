using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Finds rows by an argument that lists keys, of one part or several.</summary>
internal static class KeyLists
{
    /// <summary>Whether the list holds exactly these values.</summary>
    public static Scalar Holds(Scalar[] values, int argument)
    {
        if (values is [var only])
        {
            return new InList(only, argument);
        }

        var (list, items) = Open(values, argument);
        return Array.Exists(values, value => value.IsNullable)
            ? new Exists(new() { From = list, Where = Logic.And(values.Zip(items, Logic.Equal)), Outputs = [Literal.True] })
            : new InQuery(values, new() { From = list, Outputs = items });
    }

    /// <summary>The rows whose <paramref name="values"/> lead to a key of the list. The outputs are given that key, or its position.</summary>
    public static Select Matching(RowSet rows, Scalar[] values, int argument, bool isPositional, Func<Scalar, Scalar[]> outputs, IReadOnlyList<Ordering> order)
    {
        if (!isPositional)
        {
            return new() { From = rows.From, Joins = rows.Joins, Where = Logic.And(new InList(values[0], argument), rows.Condition), Outputs = outputs(values[0]), OrderBy = order };
        }

        var (list, items) = Open(values, argument);
        var (joins, where) = rows.Attach(values, items);
        return new() { From = list, Joins = joins, Where = Logic.Optional(where), Outputs = outputs(new OutputRef(list, 0, StoreType.Int32, isNullable: false)), OrderBy = order };
    }

    private static (ListSource List, Scalar[] Items) Open(Scalar[] values, int argument)
    {
        var list = new ListSource(argument, [.. values.Select(value => value.Type)]);
        return (list, [.. values.Select((value, i) => new OutputRef(list, i + 1, value.Type, isNullable: false))]);
    }
}

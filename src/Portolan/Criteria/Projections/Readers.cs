using System.Reflection;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>The readers of the parts of a result.</summary>
internal static class Readers
{
    public static RowReader Scalar(ScalarOperand value, int output, Type type)
    {
        var (codec, decodesNull, whenNull) = (value.Codec, value.DecodesNull, Null(type));
        var label = (value.Scalar as ColumnRef)?.Column.Label ?? "a computed result";
        var converts = codec.ClrType != Reflected.Core(type) && type.IsValueType;
        return (row, in inputs) =>
        {
            if (row[output].IsNull && !decodesNull)
            {
                return whenNull(row, inputs);
            }

            try
            {
                return converts ? Reflected.Coerce(codec.DecodeBoxed(row[output]), type) : codec.DecodeBoxed(row[output]);
            }
            catch (OverflowException error) when (value.Scalar is not ColumnRef || value.IsCast)
            {
                throw new QueryException($"A computed number does not fit its type, {Reflected.Core(type).Name}. Cast to a wider type in the lambda, as in (long)x.", error);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                throw ReadErrors.Undecodable(label, codec, error);
            }
        };
    }

    public static RowReader Null(Type type) => Reflected.AllowsNull(type) ? static (_, in _) => null : (_, in _) => throw new QueryException(
        $"A result is null, which a {type.Name} cannot hold: a path leads through a missing reference, a division is by zero, or there is nothing to take the Min, Max or Average of. "
        + $"Cast it to {type.Name}? in the lambda.");

    public static RowReader Captured(CapturedOperand captured, Type type)
    {
        var (read, whenNull) = (captured.Read, Null(type));
        return (row, in inputs) => Reflected.Coerce(read(inputs), type) ?? whenNull(row, inputs);
    }

    public static RowReader Mapped(RowReader inner, Func<object, object?> function) => (row, in inputs) => inner(row, inputs) is { } value ? function(value) : null;

    public static RowReader Choice(int test, RowReader then, RowReader otherwise) => (row, in inputs) => (row[test].Boolean ? then : otherwise)(row, inputs);

    public static RowReader Record(RowReader[] parts, Func<object?[], object?> create) => (row, in inputs) =>
    {
        var values = new object?[parts.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = parts[i](row, inputs);
        }

        return create(values);
    };

    public static RowReader ValueObject(ValueObjectMember member, int[] outputs)
    {
        var width = member.Slots.Max(slot => slot.Index) + 1;
        return (row, in _) =>
        {
            var own = new Value[width];
            for (var i = 0; i < outputs.Length; i++)
            {
                own[member.Slots[i].Index] = row[outputs[i]];
            }

            return member.Value.ReadBoxed(own);
        };
    }

    public static RowReader List(Index cell, RowReader item, Func<List<object?>, object?> collect) => (row, in inputs) =>
    {
        var rows = (List<Value[]>)row[cell].Reference!;
        var items = new List<object?>(rows.Count);
        foreach (var itemRow in rows)
        {
            items.Add(item(itemRow, inputs));
        }

        return collect(items);
    };

    /// <summary>Makes the result of some steps: an array, and then what a call such as ToList makes of that.</summary>
    public static Func<List<object?>, object?> Collector(Type itemType, MethodInfo? finisher, Type type)
    {
        if (finisher is not null)
        {
            var invoker = MethodInvoker.Create(finisher);
            return items => invoker.Invoke(null, Reflected.ArrayOf(itemType, items));
        }

        return type.IsInstanceOfType(Reflected.ArrayOf(itemType, []))
            ? items => Reflected.ArrayOf(itemType, items)
            : throw new QueryException($"A nested list cannot be read as a {type.Name}. End it with ToList() or ToArray().");
    }

    /// <summary>Makes a collection of the member's own type. A dictionary's items are pairs.</summary>
    public static Func<List<object?>, object?> Collector(CollectionMember member, Type type)
    {
        if (member.Access is not { } access)
        {
            return items =>
            {
                var state = new RefListState();
                state.Fill(items!);
                return ((IRefListShape)member.Path.Last.Shape).Create(state);
            };
        }

        if (!type.IsInstanceOfType(access.Fill(null, [], [])))
        {
            throw new QueryException($"{member.Label} is stored as another type than its property has. End it with ToList() or ToArray().");
        }

        return member.ItemKey is null
            ? items => access.Fill(null, items, null)
            : items => access.Fill(null, items.ConvertAll(pair => ((object?[])pair!)[1]), items.ConvertAll(pair => ((object[])pair!)[0]));
    }
}

using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Makes a result, or a part of one, from a row.</summary>
internal delegate object? RowReader(ReadOnlySpan<Value> row, in Inputs inputs);

/// <summary>
/// How the rows of one statement become results. A result that holds mapped objects or nested lists is read only when those are
/// complete: its row is kept with <see cref="Cells"/> more places, counted from its end, which hold them.
/// </summary>
/// <param name="Read">Makes a result.</param>
/// <param name="Objects">The mapped objects in it.</param>
/// <param name="Lists">The nested lists in it.</param>
/// <param name="Identity">The outputs that tell its rows apart, where something needs them.</param>
internal sealed record Projection(RowReader Read, IReadOnlyList<ObjectOutput> Objects, IReadOnlyList<NestedList> Lists, int[] Identity)
{
    public int Cells => Objects.Count + Lists.Count;

    public bool TakesMoreStatements { get; } = Lists.Count > 0 || Objects.Any(o => o.TakesMoreStatements);

    /// <summary>The statements of its nested lists, at every depth.</summary>
    public IEnumerable<Select> ListSelects => Lists.SelectMany(list => list.Items.ListSelects.Prepend(list.Select));

    public static Value Pick(ReadOnlySpan<Value> row, int[] outputs)
    {
        if (outputs is [var only])
        {
            return row[only];
        }

        var values = new Value[outputs.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = row[outputs[i]];
        }

        return Value.OfList(values);
    }
}

/// <summary>A mapped object, whose row stands among the outputs from <paramref name="Offset"/> on.</summary>
internal sealed record ObjectOutput(EntityModel Entity, int Offset, Index Cell, IReadOnlyList<RelationMember[]> Includes)
{
    public bool TakesMoreStatements => Entity.HasPlainRelations || Includes.Count > 0;
}

/// <summary>One statement for the lists of all rows. Skip, take and distinct hold for each list, and so apply as its rows are sorted out.</summary>
/// <param name="Select">Reads the items, in order.</param>
/// <param name="Items">Makes them.</param>
/// <param name="Cell">Where the owner's row keeps their rows.</param>
/// <param name="Owner">The outputs that hold the identity of the owner's row.</param>
/// <param name="Distinct">The outputs that must differ within a list, or null.</param>
/// <param name="Skip">How many items to pass over.</param>
/// <param name="Take">How many to keep.</param>
internal sealed record NestedList(Select Select, Projection Items, Index Cell, int[] Owner, int[]? Distinct, Func<Inputs, long>? Skip, Func<Inputs, long>? Take);

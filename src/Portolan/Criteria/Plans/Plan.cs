using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>All that is needed to run queries of one shape. It is immutable and shared by threads.</summary>
internal abstract class Plan(ArgumentList arguments)
{
    public ArgumentList Arguments => arguments;
}

internal sealed class ReadPlan(ArgumentList arguments, Select select, Projection result) : Plan(arguments)
{
    /// <summary>The first statement. Nested lists and relations take one more each.</summary>
    public Select Select => select;

    public Projection Result => result;

    /// <summary>The class of the results, if each is simply an object whose row starts the outputs.</summary>
    public EntityModel? Entity { get; init; }

    public IReadOnlyCollection<string>? IgnoredFilters { get; init; }

    /// <summary>The arguments that narrow later statements to the rows in hand: each lists the values of one part of their identity.</summary>
    public IReadOnlyList<(int Argument, int Part)> Narrowing { get; init; } = [];

    /// <summary>For a stream that reads only identities with <see cref="Select"/>: reads a chunk of the rows themselves.</summary>
    public Select? Chunk { get; init; }

    /// <summary>For a slice: the outputs that hold its sort terms.</summary>
    public int[] SortOutputs { get; init; } = [];

    public long SortHash { get; init; }

    /// <summary>The arguments for the statements that follow up on rows with these identities.</summary>
    public Value[] Narrow(Value[] values, IReadOnlyList<Value> identities)
    {
        values = [.. values];
        foreach (var (argument, part) in Narrowing)
        {
            values[argument] = Value.OfList([.. identities.Select(identity => Keys.Part(identity, part)).Distinct()]);
        }

        return values;
    }
}

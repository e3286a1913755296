using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Whose rows a session sees.</summary>
internal readonly record struct TenantScope(object? Tenant, bool AllTenants);

/// <summary>What differs between runs of one plan.</summary>
internal readonly struct Inputs(object?[] captured, TenantScope scope)
{
    public TenantScope Scope => scope;

    /// <summary>For a slice: the sort values of the row before it.</summary>
    public Value[]? Position { get; init; }

    public int SliceSize { get; init; }

    /// <summary>For a write: the time in UTC.</summary>
    public DateTime Now { get; init; }

    /// <summary>A captured value. One that is a new object is made again each time.</summary>
    public object? this[int index] => captured[index] is Capture fresh ? fresh.Evaluate(out _) : captured[index];
}

/// <summary>How to compute each argument of a plan's statements.</summary>
internal sealed class ArgumentList
{
    private readonly List<Func<Inputs, Value>> _sources = [];

    public Argument Add(ColumnType type, bool isNullable, Func<Inputs, Value> source)
    {
        if (_sources.Count == QueryLimits.Arguments)
        {
            throw new QueryException($"The query has more than {QueryLimits.Arguments} values. Put them into a collection and use Contains, which takes any number.");
        }

        _sources.Add(source);
        return new(_sources.Count - 1, type.Store, isNullable);
    }

    /// <summary>Keeps a place that the caller fills before the statement runs.</summary>
    public int Reserve() => Add(default, isNullable: false, static _ => Value.OfList([])).Index;

    /// <summary>The arguments for one run, leaving out those before <paramref name="first"/>.</summary>
    public Value[] Bind(in Inputs inputs, int first = 0)
    {
        var values = _sources.Count == 0 ? [] : new Value[_sources.Count];
        for (var i = first; i < values.Length; i++)
        {
            values[i] = _sources[i](inputs);
        }

        return values;
    }
}

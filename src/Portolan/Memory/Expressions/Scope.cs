using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>A compiled scalar, and the slots whose rows it reads.</summary>
internal sealed record Term(Evaluator Evaluate, HashSet<int> Reads);

/// <summary>What the scalars of one query may name: its own sources and aggregates, and those of the queries around it.</summary>
internal sealed class Scope(FrameShape shape, Scope? outer = null)
{
    private readonly Dictionary<Source, int> _slots = [];
    private readonly Dictionary<Scalar, Term> _terms = [];
    private HashSet<int> _reading = [];

    public FrameShape Shape { get; } = shape;

    /// <summary>The slots of outer queries that this one reads.</summary>
    public HashSet<int> OuterReads { get; } = [];

    /// <summary>The slot whose row holds the values of <see cref="Aggregates"/>; null while no aggregate can be this query's.</summary>
    public int? GroupSlot { get; set; }

    public List<(Aggregate Aggregate, Evaluator? Operand)> Aggregates { get; } = [];

    public int Declare(Source source) => _slots[source] = Shape.AddSlot();

    public Term Compile(Scalar scalar)
    {
        if (!_terms.TryGetValue(scalar, out var term))
        {
            var around = _reading;
            _reading = [];
            _terms[scalar] = term = new(ScalarCompiler.Compile(scalar, this), _reading);
            _reading = around;
        }

        _reading.UnionWith(term.Reads);
        return term;
    }

    public Evaluator Evaluator(Scalar scalar) => Compile(scalar).Evaluate;

    public int SlotOf(Source source)
    {
        if (!_slots.TryGetValue(source, out var slot))
        {
            slot = outer?.SlotOf(source) ?? throw new InvalidOperationException("A statement reads a source that it does not declare.");
            OuterReads.Add(slot);
        }

        _reading.Add(slot);
        return slot;
    }

    /// <summary>Where an aggregate's value will stand once its group is complete.</summary>
    public (int Slot, int Index) PlaceOf(Aggregate aggregate)
    {
        (int Slot, int Index) place;
        if (GroupSlot is { } slot)
        {
            Aggregates.Add((aggregate, aggregate.Operand is null ? null : Evaluator(aggregate.Operand)));
            place = (slot, Aggregates.Count - 1);
        }
        else
        {
            place = outer?.PlaceOf(aggregate) ?? throw new InvalidOperationException("A statement has an aggregate outside any group.");
            OuterReads.Add(place.Slot);
        }

        _reading.Add(place.Slot);
        return place;
    }

    /// <summary>Notes that the scalar being compiled depends on whatever a query inside it reads from outside.</summary>
    public void Absorb(Scope inner) => _reading.UnionWith(inner.OuterReads);
}

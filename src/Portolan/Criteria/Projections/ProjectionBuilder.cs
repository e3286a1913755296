using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Chooses the outputs that the elements of some rows need, and builds their reader.</summary>
internal sealed class ProjectionBuilder
{
    private readonly RowSet _rows;
    private readonly RowReader _read;
    private readonly List<ObjectOutput> _objects = [];
    private readonly List<(ProjectionBuilder Items, Index Cell)> _lists = [];

    public ProjectionBuilder(RowSet rows, Type type)
    {
        _rows = rows;
        _read = Reader(rows.Element, type);
        if (Outputs.Count == 0)
        {
            Outputs.Add(Literal.True);
        }
    }

    public List<Scalar> Outputs { get; } = [];

    public bool HasLists => _lists.Count > 0;

    public bool TakesMoreStatements => HasLists || _objects.Exists(o => o.TakesMoreStatements);

    private Index NextCell => ^(_objects.Count + _lists.Count + 1);

    public int Add(Scalar value)
    {
        if (!Outputs.Contains(value))
        {
            Outputs.Add(value);
        }

        return Outputs.IndexOf(value);
    }

    public int[] Add(IEnumerable<Scalar> values) => [.. values.Select(Add)];

    /// <summary>Finishes it. Each nested list repeats the sources of the rows above it, under <paramref name="narrowed"/>, and joins its items to them.</summary>
    public Projection Build(Scalar narrowed, bool needsIdentity) => Build(_rows.From, _rows.Joins, narrowed, _rows.Identity, needsIdentity);

    private Projection Build(Source from, IReadOnlyList<Join> joins, Scalar where, Scalar[] identity, bool needsIdentity)
    {
        if (HasLists && !_rows.HasUniqueRows)
        {
            throw new QueryException("A nested list needs rows with a key to belong to. Name a key in the map of the query's class.");
        }

        List<NestedList> lists = [];
        foreach (var (builder, cell) in _lists)
        {
            var items = builder._rows;
            var distinct = items.IsDistinct ? Enumerable.Range(0, builder.Outputs.Count).ToArray() : null;
            var (added, condition) = items.Attach(items.Correlation!.Value.Own, items.Correlation.Value.Owner);
            var select = new Select { From = from, Joins = [.. joins, .. added], Where = Logic.Optional(Logic.And(where, condition)), Outputs = builder.Outputs, OrderBy = items.FullOrder };
            var projection = builder.Build(from, select.Joins, select.Where ?? Literal.True, [.. identity, .. items.Identity], needsIdentity: false);
            lists.Add(new(select, projection, cell, builder.Add(identity), distinct, items.Skip, items.Take));
        }

        return new(_read, _objects, lists, needsIdentity || HasLists ? Add(identity) : []);
    }

    private RowReader Reader(Operand operand, Type type) => operand switch
    {
        ScalarOperand value => Readers.Scalar(value, Add(value.Scalar), type),
        CapturedOperand captured => Readers.Captured(captured, type),
        RefOperand reference when !type.IsAssignableTo(typeof(IRef)) && type != typeof(object) => Reader(reference.Target, type),
        RefOperand reference => Readers.Mapped(Reader(reference.Target, typeof(object)), reference.Wrap),
        ChoiceOperand choice => Readers.Choice(Add(choice.Test), Reader(choice.Then, type), Reader(choice.Otherwise, type)),
        RecordOperand { Create: { } create } record => Readers.Record([.. record.Parts.Select(part => Reader(part.Value, part.Type))], create),
        RecordOperand => throw new QueryException("A dictionary's entry cannot be a result. Select its Key and Value, or the whole dictionary."),
        ValueObjectOperand { Member.HasRelations: true } value => throw new QueryException($"{value.Member.Label} holds relations, so it loads only with its owner. Select the owner, or its members."),
        ValueObjectOperand value => Unless(value, type, Readers.ValueObject(value.Member, Add(value.Member.Slots.Select(slot => value.Row[slot])))),
        EntityOperand entity => Object(entity),
        SequenceOperand items => Unless(items, type, List(items, type)),
        _ => throw new QueryException("A group cannot be a result. Follow GroupBy with a Select of its Key and of aggregates such as Count and Sum."),
    };

    private RowReader Unless(Operand operand, Type type, RowReader read) =>
        operand.Missing(_rows.Translation) is var missing && missing == Literal.False ? read : Readers.Choice(Add(missing), Readers.Null(type), read);

    private RowReader Object(EntityOperand entity)
    {
        var cell = NextCell;
        _objects.Add(new(entity.Entity, Outputs.Count, cell, entity.Includes));
        Outputs.AddRange(entity.Row.Outputs(entity.Entity));
        return (row, in _) => row[cell].Reference;
    }

    private RowReader List(SequenceOperand sequence, Type type)
    {
        var (items, cell) = (sequence.Open(), NextCell);
        var member = sequence.Member;
        if (member?.ItemKey is not null)
        {
            items.Element = new RecordOperand(((RecordOperand)items.Element).Parts, pair => pair);
        }

        var itemType = member is null ? sequence.ItemType : typeof(object);
        var builder = new ProjectionBuilder(items, itemType);
        _lists.Add((builder, cell));
        return Readers.List(cell, builder._read, member is null ? Readers.Collector(itemType, sequence.Finisher, type) : Readers.Collector(member, type));
    }
}

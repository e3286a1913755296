using Portolan.Loading;
using Portolan.Mapping;
using Portolan.Storage;
using Portolan.Tracking;

namespace Portolan.Saving;

/// <summary>Turns new objects into checked rows, for the writes that go straight to one table and leave the objects untracked and unchanged.</summary>
internal sealed class DirectRows
{
    private readonly SessionContext _context;
    private readonly EntityModel _declared;
    private readonly SaveModel _saves;
    private readonly Validator _validator;
    private readonly Value _now;
    private readonly List<object?> _items = [];
    private readonly Dictionary<(Link Link, Value Tenant), HashSet<Value>> _foreignKeys = [];

    public DirectRows(SessionContext context, EntityModel declared, string verb)
    {
        var layout = declared.Layout;
        var obstacle = layout.IsReadOnly ? "its map is read-only"
            : layout.Parts.Count > 1 ? "it is stored in several tables"
            : layout.Owners.Count > 0 ? $"it is a part of {layout.Owners[0].Entity.Name}, which must change with it"
            : null;
        if (obstacle is not null)
        {
            throw new QueryException($"{declared.Name} cannot be {verb}, because {obstacle}. Use Add and SaveAsync.");
        }

        (_context, _declared, _saves, _now) = (context, declared, SaveModel.Of(context.Runtime), Stamps.Now(context));
        _validator = new(context, _saves, []);
        Row = new Value[layout.Slots.Count];
    }

    /// <summary>The row of the last object. A key that the store will make is null.</summary>
    public Value[] Row { get; }

    public Table Table => _declared.Layout.Table;

    public bool LacksKey => _declared.Layout is { HasIdentity: true, Key: [var key] } && Row[key.Index].IsNull;

    /// <summary>The columns that an insert of <see cref="Row"/> writes.</summary>
    public RowColumn[] InsertedColumns()
    {
        var table = _saves[_declared].Tables[0];
        return [.. table.Columns.Where(c => !table.IsFilledOnInsert(c.Position) && !(LacksKey && c.Column.Fill == ColumnFill.Identity))];
    }

    public void Take(object entity)
    {
        var model = Aggregates.ModelOf(entity, _declared);
        Array.Clear(Row);
        model.Write(entity, Row);
        foreach (var relation in model.Relations)
        {
            Write(model, relation, entity);
        }

        Stamps.Start(_context, _saves, model, Row, promiser: null);
        Stamps.FinishNew(model.Layout, Row, _now);
        _validator.Check(model, entity, [], Row);
        _validator.ThrowIfBroken();
        foreach (var link in model.Links)
        {
            if (_saves[link.Principal].NeedsReferenceCheck && Keys.Of(link.Slots, Row) is { IsNull: false } key)
            {
                var group = (link, model.Layout.Tenant is { } tenant ? Row[tenant.Index] : default);
                (_foreignKeys.GetValueOrDefault(group) ?? (_foreignKeys[group] = [])).Add(key);
            }
        }
    }

    /// <summary>Refuses a reference to a row of another tenant or class. It runs after the write and in its transaction, since rows may refer to each other.</summary>
    public async ValueTask CheckReferencesAsync(CancellationToken cancellationToken)
    {
        foreach (var ((link, tenant), keys) in _foreignKeys)
        {
            var scope = tenant.IsNull ? _context.Scope : new(_declared.Layout.Tenant!.Codec.DecodeBoxed(tenant), AllTenants: false);
            var select = _context.Runtime.Selects.Referenced(link.Principal, scope.AllTenants);
            var found = new RowCounter();
            await _context.Connection.ReadAsync(select.Select, select.Bind(Value.OfList([.. keys]), scope), found, default, cancellationToken).ConfigureAwait(false);
            if (found.Count < keys.Count)
            {
                throw Principals.Unseen(link);
            }
        }
    }

    private static InvalidEntityException Refusal(EntityModel model, Member member, string message) => new([new(model.ClrType, member.FullName, message)]);

    private void Write(EntityModel model, RelationMember relation, object entity)
    {
        var value = relation.Path.Get(entity);
        switch (relation)
        {
            case ReferenceMember member when value is not null:
                var key = Keys.OfTarget(member.Target, value);
                for (var i = 0; i < member.Link.Slots.Length; i++)
                {
                    Row[member.Link.Slots[i].Index] = key.IsNull ? throw Refusal(model, member, "It leads to an object that has no key yet. Save that one first.") : Keys.Part(key, i);
                }

                break;
            case LazyMember member:
                Differences.WriteContent(member, value is IRef { Target: null } ? throw Refusal(model, member, "It is not loaded. Await it first.") : entity, Row);
                break;
            case CollectionMember member when member.IsOwned || member.Through is not null || value is not IRefList { State.Source: not null }:
                _items.Clear();
                Aggregates.CopyTargets(member, entity, _items);
                if (_items.Count > 0)
                {
                    throw Refusal(model, member, "Its items would be lost, since this write makes one row for each object. Use Add and SaveAsync.");
                }

                break;
        }
    }
}

internal sealed class RowCounter : IRowSink
{
    public int Count { get; private set; }

    public void Accept(ReadOnlySpan<Value> row) => Count++;
}

using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>The items of owned lists, related lists and dictionaries.</summary>
internal static class Collections
{
    /// <summary>The items of every owner, in their order, and the values that name each one's owner. The caller vouches for the owners' tenant.</summary>
    public static (RowSet Rows, Scalar[] Owner) Items(Translation translation, CollectionMember member)
    {
        RowSet rows;
        Scalar[] owner;
        Row row;
        if (member.Through is { } through)
        {
            var (links, targets) = (new TableSource(through.Table), new TableSource(member.Target.Layout.Table));
            rows = new(translation, links);
            row = Row.Of(member.Target.Layout, targets, rows, isOptional: false);
            rows.Joins.Add(new(targets, Logic.KeysMatch(row.Key, through.TargetKey.Select(column => links[column])), IsOptional: false));
            rows.Hold(member.Target, row);
            owner = [.. through.OwnerKey.Select(column => links[column])];
        }
        else
        {
            rows = RowSet.Over(translation, member.Target);
            row = ((EntityOperand)rows.Element).Row;
            owner = row.Read(member.Link!.Slots);
        }

        if (!member.IsOwned)
        {
            Visibility.Restrict(rows, filtered: true);
        }
        else
        {
            rows.Where.AddRange(row.Layout.Tenant is null ? Literal.True : Visibility.Tenant(row), row.Is(member.Target), Visibility.Filters(translation, (EntityOperand)rows.Element));
        }

        if (member.Position is { } position)
        {
            rows.Order.Add(new(row[position]));
        }

        return (rows, owner);
    }

    public static Operand Read(CollectionMember member, Row owner)
    {
        var translation = owner.Rows.Translation;
        return member.Path.Last.Shape is IRefShape shape ? new RefOperand(SequenceResults.First(Open(), mayJoin: true), shape.CreateLoaded)
            : member.IsSingle ? SequenceResults.First(Open(), mayJoin: true)
            : new SequenceOperand(Open, owner.Missing, member);

        RowSet Open()
        {
            var (rows, own) = Items(translation, member);
            var row = ((EntityOperand)rows.Element).Row;
            rows.Correlation = (own, owner.Key);
            rows.Element = member.Target.Item is { } item ? row.Read(item) : rows.Element;
            if (member.ItemKey is { } name)
            {
                var key = new RecordPart("Key", name.Codec.ClrType, new ScalarOperand(row[name], name.Codec));
                rows.Element = new RecordOperand([key, new("Value", member.Target.Item?.Type ?? member.Target.ClrType, rows.Element)], create: null);
            }

            rows.Outer = owner.Rows;
            return rows;
        }
    }
}

using System.Linq.Expressions;
using Portolan.Mapping;

namespace Portolan.Criteria;

/// <summary>Reads the lambda of an Include as paths of relations.</summary>
internal static class IncludePaths
{
    public static RowSet Add(RowSet rows, Term lambda)
    {
        var item = rows.Element as EntityOperand ?? throw rows.Translation.Refuse("Include works on mapped objects. Call it before Select.");
        var start = new Place(item.Entity, item.Entity.Members, []);
        rows.Element = item.Including([Follow(rows.Translation, lambda[0], start).Path is { Length: > 0 } path ? path : throw NoPath(rows.Translation)]);
        return rows;
    }

    private static Place Follow(Translation translation, Term term, Place start)
    {
        if (term.Kind == ExpressionType.Parameter)
        {
            return start;
        }

        var place = term.Operands.Length > 0 ? Follow(translation, term[0], start) : throw NoPath(translation);
        return term switch
        {
            { Kind: ExpressionType.Convert or ExpressionType.TypeAs } => Narrow(place, term.Type),
            { Kind: ExpressionType.Call, Name: nameof(Enumerable.OfType) } => Narrow(place, term.Type.GenericTypeArguments[0]),
            { Kind: ExpressionType.Call, Name: nameof(Enumerable.Select) or nameof(Enumerable.SelectMany), Operands: [_, { Kind: ExpressionType.Lambda } next] } =>
                Follow(translation, next[0], place),
            { Kind: not ExpressionType.MemberAccess } => throw NoPath(translation),
            { Name: nameof(Ref<>.Value) } when term.Owner is { } owner && (owner.IsAssignableTo(typeof(IRef)) || owner.IsAssignableTo(typeof(IRefList)) || Nullable.GetUnderlyingType(owner) is not null) => place,
            _ => Members.Find(translation, place.Members, place.Entity.Name, term) switch
            {
                ValueObjectMember value => place with { Members = value.Members },
                ReferenceMember reference => new(reference.Target, reference.Target.Members, [.. place.Path, reference]),
                CollectionMember items => new(items.Target, items.Target.Members, [.. place.Path, items]),
                RelationMember lazy => place with { Members = [], Path = [.. place.Path, lazy] },
                _ => throw NoPath(translation),
            },
        };
    }

    private static Place Narrow(Place place, Type type) =>
        place.Entity.Layout.Entities.Find(e => e.ClrType == type && e.Is(place.Entity)) is { } entity ? new(entity, entity.Members, place.Path) : place;

    private static QueryException NoPath(Translation translation) => translation.Refuse(
        "Include takes a path of relations, such as t => t.Album.Value.Artist or a => a.Albums.Select(al => al.Tracks), and never loads part of a list. To read some items, use Select.");

    private sealed record Place(EntityModel Entity, IReadOnlyList<Member> Members, RelationMember[] Path);
}

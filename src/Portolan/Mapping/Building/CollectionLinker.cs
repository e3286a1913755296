namespace Portolan.Mapping;

/// <summary>Gives each collection the foreign key or the link table that finds its items.</summary>
internal sealed class CollectionLinker(LinkFactory links, LinkTables linkTables, List<string> problems)
{
    public void LinkAll(List<Draft> drafts)
    {
        var inverses = new List<FieldPlan>();
        foreach (var draft in drafts)
        {
            foreach (var plan in draft.AllFields)
            {
                if (plan.Member is CollectionMember { IsOwned: true } owned)
                {
                    LinkOwned(plan, owned);
                }
                else if (plan.Member is CollectionMember)
                {
                    inverses.Add(plan);
                }
            }
        }

        // All are paired before any adds a foreign key, so that the order of the maps decides nothing.
        var partners = inverses.ConvertAll(plan => Partner(plan, inverses));
        var oneToMany = new List<FieldPlan>();
        for (var i = 0; i < inverses.Count; i++)
        {
            if (inverses[i].Config.Through is not null || partners[i] is not null)
            {
                linkTables.Add(inverses[i], partners[i]);
            }
            else
            {
                oneToMany.Add(inverses[i]);
            }
        }

        oneToMany.FindAll(plan => plan.Config.ForeignKey is null).ForEach(LinkInverse);
        oneToMany.FindAll(plan => plan.Config.ForeignKey is not null).ForEach(LinkInverse);
    }

    /// <summary>The collection that is the other side of the same many-to-many relation.</summary>
    private static FieldPlan? Partner(FieldPlan plan, List<FieldPlan> all)
    {
        return Opposites(plan) is [var other] && Opposites(other) is [_] ? other : null;

        List<FieldPlan> Opposites(FieldPlan side) => !MayBeManyToMany(side) ? [] : all.FindAll(other =>
            other != side && other.Owner == side.Target && other.Target == side.Owner && MayBeManyToMany(other)
            && (side.Config.Through is null || other.Config.Through is null));

        static bool MayBeManyToMany(FieldPlan side) => side.Config.Through is not null
            || (side is { Config.ForeignKey: null, Member: CollectionMember { IsSingle: false } } && LinkFactory.Candidates(side).Count == 0
                && side.Target!.Find(f => f.Kind == FieldKind.Scalar && f.Field.Name == side.Owner.Stem + "Id" && f.Owner.Root != side.Owner.Root) is null);
    }

    private static void Attach(CollectionMember member, Link link)
    {
        member.Link = link;
        link.Inverses.Add(member);
    }

    private void LinkOwned(FieldPlan plan, CollectionMember member)
    {
        var target = plan.Target!;
        var link = target.Holder is null ? links.ToOwner(plan) : target.Layout.Key.Length > 0 ? target.Links[0] : null;
        if (link is null)
        {
            return;
        }

        if (link.Inverses.Find(other => other.IsOwned) is { } rival)
        {
            problems.Add($"{rival.Label} and {plan.Label} both find their items by {link.Slots[0].Column}. Give each its own ForeignKey.");
        }

        Attach(member, link);
        target.Layout.Owners.Add(member);
        var place = target.Holder is not null ? target.Layout.Key[^1]
            : plan.Spec is not null || plan.Config.PositionColumn is not null ? links.Place(plan, isNullable: target.Owners.Count > 1 || target.Root == plan.Owner.Root || target.SharesTable)
            : null;
        (member.Position, member.ItemKey) = plan.Spec is null ? (place, null) : ((Slot?)null, place);
    }

    private void LinkInverse(FieldPlan plan)
    {
        var (member, names) = ((CollectionMember)plan.Member!, links.NamesOf(plan));
        if (plan.Config.ForeignKey is null && links.Find(plan.Target!, plan.Owner, names) is null && LinkFactory.Candidates(plan) is [var first, .. var others])
        {
            if (others.Exists(other => other.Slots[0] != first.Slots[0]))
            {
                problems.Add($"{plan.Label} could be the other side of {first.Label} or {string.Join(" or ", others.Select(l => l.Label))}. "
                    + $"Choose with map.{(member.IsSingle ? "HasOne" : "HasMany")}(x => x.{plan.FullName}).ForeignKey(\"{first.Slots[0].Name}\").");
                return;
            }

            names = Array.ConvertAll(first.Slots, slot => Naming.Exact(slot.Column.Name));
        }

        if (links.Toward(plan, names, isNullable: true) is not { } link)
        {
            return;
        }

        if (plan.Config.ForeignKey is null && link.Inverses.Find(other => other.Target == member.Target) is { } rival)
        {
            problems.Add($"{rival.Label} and {plan.Label} would both hold the objects found by {link.Slots[0].Column}. Give each its own ForeignKey or Through.");
        }

        Attach(member, link);
    }
}

namespace Portolan.Mapping;

/// <summary>Fills in what an <see cref="EntityModel"/> derives from its members and its base, once every slot exists.</summary>
internal static class EntityFinisher
{
    public static void Finish(Draft draft, IServiceProvider? services, List<string> problems)
    {
        var (entity, above) = (draft.Entity, draft.Base?.Entity);
        entity.Item = draft.Holder is null ? null : entity.Members.FirstOrDefault();
        entity.Create = Creator(draft, services, problems);
        entity.Parts.AddRange([.. above?.Parts ?? [], .. draft.Parts]);
        entity.Links.AddRange([.. above?.Links ?? [], .. draft.Links]);
        entity.IgnoredCollections.AddRange([.. above?.IgnoredCollections ?? [], .. draft.IgnoredCollections]);
        IndexMembers(entity);
        AddFilters(draft, problems);
        RuleCollector.Collect(draft, problems);
    }

    private static Func<IServiceProvider?, object>? Creator(Draft draft, IServiceProvider? services, List<string> problems)
    {
        if (draft.Holder?.Field.Shape.Core is IContainerShape container)
        {
            return _ => container.CreateBox();
        }

        if (draft.Config.Create is not { } factory)
        {
            return draft.Shape!.Create is { } create ? _ => create() : null;
        }

        if (draft.Config.CreateNeedsServices && services is null)
        {
            problems.Add($"{draft.InMap} CreateWith asks for services, but the store has none. Build it with AddPortolan, or call UseServices.");
        }

        // A scoped or singleton service would take every row in turn.
        var (name, last) = (draft.Name, new WeakReference<object?>(null));
        return scope =>
        {
            var made = factory(scope ?? services);
            if (made is null || (last.TryGetTarget(out var previous) && previous == made))
            {
                throw new MappingException($"The CreateWith factory of {name} gave {(made is null ? "null" : "the same object twice")}. Let it give a new object each time.");
            }

            last.SetTarget(made);
            return made;
        };
    }

    private static void IndexMembers(EntityModel entity)
    {
        var (all, relations, bindings) = (new List<Member>(), new List<RelationMember>(), new List<Binding<object>>());
        entity.Scalars = new ScalarMember?[entity.Layout.Slots.Count];
        entity.RoundTrips = true;
        foreach (var member in entity.Members)
        {
            Visit(member);
            if (member.Binding is { } binding)
            {
                bindings.Add((Binding<object>)binding);
            }
        }

        (entity.AllMembers, entity.Relations, entity.Bindings) = ([.. all], [.. relations], [.. bindings]);

        void Visit(Member member)
        {
            all.Add(member);
            switch (member)
            {
                case ScalarMember scalar:
                    entity.Scalars[scalar.Slot.Index] = scalar;
                    entity.RoundTrips &= scalar.Codec.RoundTrips;
                    break;
                case ValueObjectMember value:
                    // Another program may have left values in the columns of an absent one.
                    entity.RoundTrips &= value.Presence is null;
                    foreach (var inner in value.Members)
                    {
                        Visit(inner);
                    }

                    break;
                case RelationMember relation:
                    relations.Add(relation);
                    AddRelation(entity, relation);
                    break;
            }
        }
    }

    private static void AddRelation(EntityModel entity, RelationMember relation)
    {
        if (relation.Entity == entity)
        {
            relation.Index = entity.Layout.Relations.Count;
            entity.Layout.Relations.Add(relation);
        }

        for (var loaded = entity; loaded is not null && !relation.IsLazy; loaded = loaded.Base)
        {
            loaded.HasPlainRelations = true;
        }
    }

    private static void AddFilters(Draft draft, List<string> problems)
    {
        var filters = draft.Config.Filters;
        if ((filters.Count > 0 || draft.Config.SoftDelete is not null) && WhyNoneCanBeHidden(draft) is { } reason)
        {
            problems.Add($"{draft.InMap} {(filters.Count > 0 ? "there is a filter" : "SoftDelete is called")}, but {reason}");
            return;
        }

        foreach (var filter in filters)
        {
            if (string.IsNullOrWhiteSpace(filter.Name) || filters.FindAll(f => f.Name == filter.Name).Count > 1
                || (filter.Name == RowLayout.SoftDeleteFilter && draft.Root.Config.SoftDelete is not null))
            {
                problems.Add($"{draft.InMap} the filter name \"{filter.Name}\" is empty or taken. Give each filter its own.");
            }
            else
            {
                draft.Entity.Filters.Add((filter.Name, filter.Predicate));
            }
        }
    }

    // A hidden row would keep the place, the name or the owner that the next item needs.
    private static string? WhyNoneCanBeHidden(Draft draft) =>
        draft.Holder is not null ? "owned items always load whole unless they have a key. Drop the call, or give their class an Id."
        : draft.Layout.Owners.Find(owner => owner.IsSingle || owner.ItemKey is not null || draft.Layout.Key.Contains(owner.Position)) is { } place
            ? $"a hidden {draft.Name} would still take up its place in {place.Label}. Drop the call, or make that member a list whose items have a key apart from their place."
        : null;
}

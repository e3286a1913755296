namespace Portolan.Mapping;

/// <summary>Turns the rules that a map states of members into rules on the whole object.</summary>
internal static class RuleCollector
{
    public static void Collect(Draft draft, List<string> problems)
    {
        var rules = draft.Entity.Rules;
        rules.AddRange(draft.Base?.Entity.Rules ?? []);
        foreach (var rule in draft.Config.Rules)
        {
            rules.Add(draft.Entity.Item is { } item ? rule with { Holds = box => item.Path.Get(box) is not { } value || rule.Holds(value) } : rule);
        }

        foreach (var member in draft.Config.AllMembers)
        {
            foreach (var rule in member.Rules)
            {
                if (draft.Find(member) is not { } field)
                {
                    continue;
                }

                var read = Reader(field, rule.Type);
                if (read is null)
                {
                    problems.Add($"{field.Label} is a {TypeNames.Of(field.Field.Shape.Type)}, but its rule is for {TypeNames.Of(rule.Type)}. State the rule for the field's own type.");
                    continue;
                }

                rules.Add(new(field.FullName, entity => read(entity) is not { } value || rule.Holds(value), rule.Message));
            }
        }
    }

    /// <summary>Reads the field as a <paramref name="wanted"/>: null where it is absent or not loaded. There is none if it is of another type.</summary>
    private static Func<object, object?>? Reader(FieldPlan field, Type wanted)
    {
        wanted = Nullable.GetUnderlyingType(wanted) ?? wanted;
        return wanted.IsAssignableFrom(field.Field.Shape.Core.Type) ? entity => Read(field, entity)
            : field.Field.Shape is IRefShape shape && wanted.IsAssignableFrom(shape.Item.Shape.Type) ? entity => (Read(field, entity) as IRef)?.Target
            : field.Field.Shape.Core is IObjectShape { Fields: [TypedField content] } && wanted.IsAssignableFrom(content.Shape.Core.Type)
                ? entity => Read(field, entity) is { } wrapper ? content.Get(wrapper) : null
            : null;
    }

    private static object? Read(FieldPlan field, object entity) =>
        (field.Parent is null ? entity : Read(field.Parent, entity)) is not { } owner ? null
        : field.Parent?.Kind == FieldKind.Lazy ? ((IRef)owner).Target
        : field.Field.Get(owner);
}

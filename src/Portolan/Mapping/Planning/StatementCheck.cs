namespace Portolan.Mapping;

/// <summary>Reports what a map states that would have no effect: a name that no field has, or a call that does not fit its member.</summary>
internal static class StatementCheck
{
    public static void Run(Draft draft, List<string> problems)
    {
        foreach (var problem in draft.Config.Problems)
        {
            problems.Add($"{draft.InMap} {problem}");
        }

        foreach (var member in draft.Config.AllMembers)
        {
            if (!member.IsUsed && Unused(draft, member) is { } problem)
            {
                problems.Add($"{draft.InMap} {problem}");
            }
        }

        foreach (var field in draft.AllFields)
        {
            if (Misfit(field) is { } problem)
            {
                problems.Add($"{field.Label} {problem}");
            }
        }
    }

    private static string? Unused(Draft draft, MemberConfig member)
    {
        if (draft.Base?.Find(member) is { } inherited)
        {
            var isKey = Array.IndexOf(draft.Config.Key ?? [], member) >= 0;
            return member.SpeaksOfColumn || member.IsIgnored || member.Role != Role.None || member.Table is not null || (member.Column is not null && !isKey)
                ? $"{member.Written} is configured, but the map of {inherited.Owner.Name} stores it. Move the call there."
                : null;
        }

        if (draft.Find(f => member.Path.StartsWith(f.FullName + ".", StringComparison.OrdinalIgnoreCase) && f.Kind is not (FieldKind.ValueObject or FieldKind.Lazy)) is { } outer)
        {
            return outer.Kind == FieldKind.Broken ? null
                : $"{member.Written} lies inside {outer.FullName}, which is not a value object. Configure {outer.FullName} itself, or the map of its class.";
        }

        return $"no field answers to \"{member.Written}\". A property is stored through the field of its name, such as _note for Note. "
            + $"Name one of {string.Join(", ", draft.AllFields.Select(f => f.FullName).Where(name => name.Length > 0))}, or drop the call.";
    }

    private static string? Misfit(FieldPlan field)
    {
        var config = field.Config;
        var kind = field.Kind == FieldKind.Lazy && field.Children is [var content] ? content.Kind : field.Kind;
        var isRelation = kind is FieldKind.Reference or FieldKind.Owned or FieldKind.Inverse;
        var holdsScalars = field.Target is { Holder: not null, Fields: [{ Kind: FieldKind.Scalar }] };
        return kind switch
        {
            FieldKind.Broken => null,
            _ when isRelation && field.IsInLazy => "is a relation inside a lazy member, which holds only columns. Move it to the owner.",
            not FieldKind.Scalar when config.SpeaksOfColumn && !holdsScalars =>
                "is not one column, so it takes no limit, default or References<T>. State that of a member inside it, or make it one column with Convert.",
            FieldKind.Owned or FieldKind.Inverse when config.Column is not null => "is stored in another table, so it has no Column. Use ForeignKey, or configure its items.",
            FieldKind.Inverse when config.Table is not null => "is stored in the table of its items, so InTable does not fit it. Drop the call.",
            FieldKind.Inverse when config is { Through: not null, ForeignKey: not null } => "has both Through and ForeignKey. Keep Through for many-to-many, or ForeignKey for one-to-many.",
            not FieldKind.ValueObject when config.OmitsPresence => "is not a value object, so it has no presence column. Drop WithoutPresenceColumn().",
            _ when config.IsLazy && field.Kind != FieldKind.Lazy => $"can load on demand only as a Ref. Declare it Ref<{TypeNames.Of(field.Field.Shape.Type)}>, or drop Lazy().",
            _ when config.PositionColumn is not null && field.Field.Shape.Core is not ICollectionShape { Key: null } => "is not a list, so it has no order to keep. Drop KeepOrder().",
            _ when config.NameColumn is not null && field.Field.Shape.Core is not ICollectionShape { Key: not null } => "is not a dictionary. Drop NameColumn().",
            _ => null,
        };
    }
}

using Portolan.CompilerServices;

namespace Portolan.Mapping;

/// <summary>Decides for each field whether it is a column, a value object or a relation, and so finds the owned classes.</summary>
internal sealed class FieldPlanner(Catalog catalog, Conventions conventions, List<string> problems)
{
    private readonly CodecChooser _codecs = new(catalog, conventions, problems);

    public void PlanAll()
    {
        // Planning a class adds the classes that it owns.
        for (var i = 0; i < catalog.Drafts.Count; i++)
        {
            Plan(catalog.Drafts[i]);
        }

        foreach (var draft in catalog.Drafts)
        {
            foreach (var field in draft.AllFields)
            {
                ResolveTarget(field);
            }

            StatementCheck.Run(draft, problems);
        }
    }

    private void Plan(Draft draft)
    {
        draft.IsPlanned = true;
        if (draft.Holder is { } holder)
        {
            PlanField(draft, null, MemberPath.Empty.Then(((IContainerShape)holder.Field.Shape.Core).Item), "", draft.Fields);
            return;
        }

        if (draft.Base is null)
        {
            draft.Config.Key ??= Ownership.ConventionalKey(draft.Shape!, draft.Config);
        }

        PlanFields(draft, null, draft.Shape!, skip: draft.Base?.Shape!.Fields.Length ?? 0);
    }

    private void PlanFields(Draft draft, FieldPlan? parent, IObjectShape shape, int skip)
    {
        var plans = parent?.Children ?? draft.Fields;
        for (var i = skip; i < shape.Fields.Length; i++)
        {
            var field = shape.Fields[i];
            var name = parent is { FullName.Length: > 0 } ? $"{parent.FullName}.{field.Name}" : field.Name;
            var config = draft.Config.Member(name);
            config.IsUsed = true;
            config.IsIgnored |= conventions.Find(shape.Type, field.Name)?.IsIgnored ?? false;
            if (field is not TypedField typed)
            {
                if (field is UnreachableField unreachable && !config.IsIgnored)
                {
                    problems.Add($"{draft.Name}.{name} is a {unreachable.TypeName}, which the map's code cannot name. Make that type public, or call map.Ignore(\"{name}\").");
                }
            }
            else if (!config.IsIgnored && draft.Find(config) is not null)
            {
                problems.Add($"Two fields of {draft.Name} go by the name {name}, as when a constructor's parameter is used beside the property that it fills. Keep one, or rename one.");
            }
            else
            {
                PlanField(draft, parent, (parent?.Path ?? MemberPath.Empty).Then(typed), name, plans);
            }
        }
    }

    private void PlanField(Draft draft, FieldPlan? parent, MemberPath path, string name, List<FieldPlan> siblings)
    {
        var plan = new FieldPlan(draft, parent, path, name, draft.Config.Member(name));
        var shape = plan.Field.Shape.Core;
        plan.Config.IsUsed = true;
        if (plan.Config.IsIgnored || conventions.Find(shape.Type) is { IsIgnored: true } || shape.Type.IsSubclassOf(typeof(Delegate)))
        {
            if (shape is ICollectionShape or IRefListShape && !plan.IsInLazy)
            {
                draft.IgnoredCollections.Add(path);
            }

            return;
        }

        siblings.Add(plan);
        if (parent is not { Kind: FieldKind.Lazy })
        {
            draft.AllFields.Add(plan);
        }

        Classify(plan, shape);
    }

    private void Classify(FieldPlan plan, Shape shape)
    {
        var role = plan.Parent is { Kind: FieldKind.Lazy } ? Role.None : plan.Config.Role;
        var isMapped = catalog.Find(shape.Type, null) is not null;
        if (role == Role.Conflicting)
        {
            problems.Add($"{plan.Label} is named by more than one of Owns, References, HasMany and HasOne. Keep the one that is true.");
        }
        else if (shape is IRefShape reference)
        {
            PlanRef(plan, reference);
        }
        else if (role == Role.None && (!isMapped || plan.Config.Facets.Conversion is not null) && _codecs.Choose(plan) is { } spec)
        {
            (plan.Kind, plan.Spec) = (FieldKind.Scalar, spec);
        }
        else if (shape is ICollectionShape or IRefListShape)
        {
            plan.Kind = Ownership.PlanCollection(plan, catalog, _codecs, problems);
        }
        else if (role == Role.HasOne)
        {
            plan.Kind = FieldKind.Inverse;
        }
        else if (role == Role.References || (role == Role.None && isMapped))
        {
            plan.Kind = FieldKind.Reference;
        }
        else if (role == Role.HasMany)
        {
            problems.Add($"{plan.Label} is a {TypeNames.Of(shape.Type)}, not a list. Use References or HasOne for one object.");
        }
        else if (role == Role.Owns && Ownership.PlanSingle(plan, catalog, problems))
        {
            plan.Kind = FieldKind.Owned;
        }
        else
        {
            PlanValueObject(plan, shape);
        }
    }

    private void PlanRef(FieldPlan plan, IRefShape shape)
    {
        var (config, type) = (plan.Config, shape.Item.Shape.Type);
        var isMapped = catalog.Find(type, null) is not null;
        if (config.Role is Role.HasOne or Role.HasMany || (config.Role == Role.Owns && isMapped))
        {
            problems.Add($"{plan.Label} is a Ref, which needs the foreign key in its own row, so {config.Role} does not fit it. Make it a plain {TypeNames.Of(type)}, or use References.");
        }
        else if (config.IsLazy && isMapped)
        {
            problems.Add($"{plan.Label} leads to the mapped class {TypeNames.Of(type)}, and so loads on demand already. Drop Lazy().");
        }
        else if (!isMapped && (config.IsLazy || config.Role == Role.Owns || config.Facets.Conversion is not null || BuiltinCodecs.For(type) is not null))
        {
            plan.Kind = FieldKind.Lazy;
            PlanField(plan.Owner, plan, MemberPath.Empty.Then(shape.Item), plan.FullName, plan.Children);
        }
        else
        {
            plan.Kind = FieldKind.Reference;
        }
    }

    private void PlanValueObject(FieldPlan plan, Shape shape)
    {
        var type = TypeNames.Of(shape.Type);
        if (shape is not IObjectShape value || (value.Create is null && !shape.Type.IsValueType))
        {
            problems.Add(catalog.Drafts.Exists(d => d.Type.IsSubclassOf(shape.Type)) && shape is IObjectShape
                ? $"{plan.Label} is a {type}, which has no map though classes below it do. {Catalog.HowToMap(shape.Type)}."
                : $"{plan.Label} is a {type}, which has no stored form. Give it one with Convert or AsJson, or call map.Ignore(\"{plan.FullName}\").");
        }
        else if (Array.Exists(value.Fields, f => f is UnreachableField && plan.Owner.Config.Find($"{plan.FullName}.{f.Name}") is not { IsIgnored: true }))
        {
            problems.Add($"{plan.Label} is a {type}, which has a field of a type that the map's code cannot name. Store it with Convert or AsJson, or make that type public.");
        }
        else if (Ownership.Encloses(plan, shape.Type))
        {
            problems.Add($"{plan.Label} is a {type} inside a {type}, which would take endless columns or tables. Give {type} a key and a map, or store it with AsJson.");
        }
        else
        {
            plan.Kind = FieldKind.ValueObject;
            PlanFields(plan.Owner, plan, value, skip: 0);
        }
    }

    // Only now is every owned class known.
    private void ResolveTarget(FieldPlan plan)
    {
        if (plan.Kind is not (FieldKind.Reference or FieldKind.Inverse or FieldKind.ValueObject) || (plan.Kind == FieldKind.ValueObject && plan.FullName.Length == 0))
        {
            return;
        }

        var type = plan.Field.Shape.Core switch
        {
            IContainerShape container => container.Item.Shape.Type,
            IRefListShape list => list.ItemType,
            var plain => plain.Type,
        };
        plan.Target = catalog.Find(type, plan.Owner.Config.MapName);
        if (plan.Kind == FieldKind.ValueObject)
        {
            plan.Kind = plan.Target is null || plan.Config.Role == Role.Owns ? FieldKind.ValueObject : FieldKind.Reference;
        }
        else if (plan.Target is null)
        {
            plan.Kind = FieldKind.Broken;
            problems.Add($"{plan.Label} leads to {TypeNames.Of(type)}, which is not mapped. {Catalog.HowToMap(type)}"
                + (plan.Field.Shape is IRefShape ? $", or call map.Field(\"{plan.FullName}\").Lazy() if it is a part of this row." : "."));
        }
    }
}

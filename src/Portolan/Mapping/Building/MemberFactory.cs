namespace Portolan.Mapping;

/// <summary>Builds members from their plans, with their slots and bindings.</summary>
internal sealed class MemberFactory
{
    private readonly RowBuilder _rows;
    private readonly List<string> _problems;

    public MemberFactory(Catalog catalog, RowBuilder rows, List<string> problems)
    {
        (_rows, _problems) = (rows, problems);
        Keys = new(this, rows, problems);
        Links = new(catalog, Keys, rows, problems);
    }

    public KeyResolver Keys { get; }

    public LinkFactory Links { get; }

    public void BuildAll(Draft draft)
    {
        draft.Entity.Members.AddRange(draft.Base?.Entity.Members ?? []);
        draft.Entity.Members.AddRange(Build(draft.Fields));
        draft.AllFields.ForEach(Links.FromScalar);
    }

    public Member? Build(FieldPlan plan)
    {
        if (!plan.IsBuilt)
        {
            plan.IsBuilt = true;
            plan.Member = plan.Kind switch
            {
                FieldKind.Scalar => Scalar(plan),
                FieldKind.ValueObject => ValueObject(plan),
                FieldKind.Lazy => Lazy(plan),
                FieldKind.Reference => Reference(plan),
                FieldKind.Owned or FieldKind.Inverse => Collection(plan),
                _ => null,
            };
        }

        return plan.Member;
    }

    /// <summary>Whether some column of the value is never null, and so shows that the value is there.</summary>
    private static bool HasWitness(FieldPlan plan) => plan.Children.Exists(child => !child.Field.IsNullable && child.Kind switch
    {
        FieldKind.Scalar => !child.Spec!.Codec.StoresNull,
        FieldKind.ValueObject => HasWitness(child),
        _ => child.Kind == FieldKind.Reference,
    });

    private static CollectionMember Collection(FieldPlan plan) => new(plan.Site)
    {
        Target = plan.Target!.Entity,
        IsOwned = plan.Kind == FieldKind.Owned,
        Access = plan.Field.Shape.Core as ICollectionAccess ?? (plan.Field.Shape is IRefListShape ? null : new SingleAccess()),
    };

    private List<Member> Build(List<FieldPlan> plans)
    {
        var members = new List<Member>(plans.Count);
        foreach (var plan in plans)
        {
            if (Build(plan) is { } member)
            {
                members.Add(member);
            }
        }

        return members;
    }

    private ScalarMember Scalar(FieldPlan plan)
    {
        var spec = plan.Spec!;
        var slot = _rows.Claim(plan.Owner, _rows.PartOf(plan), plan.Column, spec, plan.MayBeAbsent || spec.Codec.StoresNull, plan.Label);
        var member = new ScalarMember(plan.Site, slot, spec.Codec);
        member.Binding = plan.Field.Bind(member);
        ColumnFills.Apply(plan, member, _problems);
        return member;
    }

    private ValueObjectMember ValueObject(FieldPlan plan)
    {
        var members = Build(plan.Children);
        var isOptional = plan.Field.IsNullable || plan.Parent is { Kind: FieldKind.Lazy, Field.IsNullable: true };
        var presence = isOptional && !plan.Config.OmitsPresence && !HasWitness(plan)
            ? _rows.Claim(plan.Owner, _rows.PartOf(plan), (plan.Column.Length > 0 ? plan.Column : plan.Stem) + "Present", ColumnSpec.Of(typeof(bool)), plan.IsInOptional, plan.Label)
            : null;
        var member = new ValueObjectMember(plan.Site, members, presence);
        member.Value = plan.Field.Shape.Compose([.. members.FindAll(m => m.Binding is not null).ConvertAll(m => m.Binding!)], member);
        member.Binding = plan.Field.Bind(member.Value);
        return member;
    }

    private LazyMember? Lazy(FieldPlan plan)
    {
        if (Build(plan.Children) is not [var content])
        {
            return null;
        }

        foreach (var slot in content.Slots)
        {
            slot.IsLazy = true;
        }

        return new(plan.Site, content);
    }

    private ReferenceMember? Reference(FieldPlan plan) => Links.FromReference(plan) is { } link ? link.Reference = new(plan.Site, link) : null;
}

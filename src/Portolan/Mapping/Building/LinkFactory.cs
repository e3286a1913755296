namespace Portolan.Mapping;

/// <summary>Makes foreign keys, and finds those that the other side of a relation has made.</summary>
internal sealed class LinkFactory(Catalog catalog, KeyResolver keys, RowBuilder rows, List<string> problems)
{
    /// <summary>The columns that hold a key: <c>ArtistId</c> for one part, and <c>OrderLineNumber</c> for one of several.</summary>
    public static string[] DefaultNames(string stem, Slot[] key) =>
        key.Length == 1 ? [stem + "Id"] : Array.ConvertAll(key, slot => slot.Name.StartsWith(stem, StringComparison.Ordinal) ? slot.Name : stem + slot.Name);

    public Link? FromReference(FieldPlan plan)
    {
        var key = keys.Of(plan.Target!, plan.Label);
        var names = plan.Config.ForeignKey ?? (plan.Config.Column is { } column ? [column] : DefaultNames(plan.DefaultColumn, key));
        return Create(plan.Owner, rows.PartOf(plan), plan.Target!, names, plan.MayBeAbsent, plan.Label);
    }

    /// <summary>Adds the foreign key that <c>References&lt;T&gt;()</c> states of a scalar.</summary>
    public void FromScalar(FieldPlan plan)
    {
        if (plan is not { Config.Principal: { } type, Member: ScalarMember })
        {
            return;
        }

        if (catalog.Find(type, plan.Owner.Config.MapName) is not { } target)
        {
            problems.Add($"{plan.Label} holds the key of {TypeNames.Of(type)}, which is not mapped. {Catalog.HowToMap(type)}.");
        }
        else if (Find(plan.Owner, target, [plan.Column]) is null)
        {
            Create(plan.Owner, rows.PartOf(plan), target, [plan.Column], isNullable: true, plan.Label);
        }
    }

    /// <summary>The foreign key from an owned member's items to their owner.</summary>
    public Link? ToOwner(FieldPlan plan)
    {
        var (owner, target) = (plan.Owner, plan.Target!);
        var isOnlyMember = target.Owners.FindAll(other => other.Owner.Root == owner.Root).Count == 1;
        var back = plan.Config.ForeignKey is null && isOnlyMember ? Candidates(plan).Find(link => link.Reference?.Name is "Parent" or "Owner") : null;
        var mayHaveNone = target.Owners.Count > 1 || target.Root == owner.Root || target.SharesTable;
        var link = back ?? Toward(plan, NamesOf(plan, isOnlyMember ? "" : plan.Stem), mayHaveNone);
        if (mayHaveNone && !target.SharesTable && link is not null && Array.TrueForAll(link.Slots, rows.IsRequired))
        {
            problems.Add($"Not every {target.Name} belongs to a {plan.Label}, but {link.Label} is not nullable. Make it nullable, or give the relation a ForeignKey of its own.");
        }

        return link;
    }

    /// <summary>The slot for an item's position in its list, or its name in its dictionary.</summary>
    public Slot Place(FieldPlan plan, bool isNullable)
    {
        var (target, usual) = (plan.Target!, plan.Spec is null ? "Position" : "Name");
        var name = (plan.Spec is null ? plan.Config.PositionColumn : plan.Config.NameColumn) ?? usual;
        var isTaken = name == usual && target.Find(f => f.Kind == FieldKind.Scalar && string.Equals(f.Column, name, StringComparison.OrdinalIgnoreCase)) is not null;
        var spec = plan.Spec ?? ColumnSpec.Of(typeof(int));

        // A row has one owner, so the lists that own a class can share the column.
        return target.Owners.Count > 1 && target.Find(f => f.Column == name) is null
            ? rows.Share(target, target.Part, name, spec, isNullable, plan.Label)
            : rows.Claim(target, target.Part, isTaken ? "Item" + name : name, spec, isNullable, $"The {usual.ToLowerInvariant()} in {plan.Label}");
    }

    /// <summary>The names of the columns that lead from a collection's items to its owner.</summary>
    public string[] NamesOf(FieldPlan plan, string prefix = "") =>
        plan.Config.ForeignKey ?? DefaultNames(prefix + (plan.Target!.Root == plan.Owner.Root ? "Parent" : plan.Owner.Stem), keys.Of(plan.Owner, plan.Label));

    /// <summary>The foreign keys from a collection's items to its owner's class.</summary>
    public static List<Link> Candidates(FieldPlan plan) => plan.Target!.FindLinks(link => LeadsTo(link, plan.Owner));

    /// <summary>The foreign key in these columns of a collection's items, which is made if it is not there.</summary>
    public Link? Toward(FieldPlan plan, string[] names, bool isNullable) =>
        Find(plan.Target!, plan.Owner, names) is { } link && plan.Owner.Entity.Is(link.Principal)
            ? link
            : Create(plan.Target!, plan.Target!.Part, plan.Owner, names, isNullable, plan.Label);

    public Link? Find(Draft dependent, Draft principal, string[] names) =>
        dependent.FindLinks(link => LeadsTo(link, principal) && HasNames(link, dependent, names)) is { Count: > 0 } found
            ? found.Find(link => principal.Entity.Is(link.Principal)) ?? found[0]
            : null;

    // Under any map of the class, since a second map's collection finds the first map's reference.
    private static bool LeadsTo(Link link, Draft principal) =>
        principal.Entity.Is(link.Principal) || (principal.Holder is null && link.Principal.MapName != principal.Config.MapName && link.Principal.ClrType == principal.Type);

    /// <summary>A scalar member named like a foreign key holds it, whatever its column is called.</summary>
    private static FieldPlan? Twin(Draft draft, string name) =>
        draft.Find(f => f.Kind == FieldKind.Scalar && string.Equals(f.Column, name, StringComparison.OrdinalIgnoreCase))
        ?? draft.Find(f => f.Kind == FieldKind.Scalar && string.Equals(f.DefaultColumn, name, StringComparison.OrdinalIgnoreCase));

    private bool HasNames(Link link, Draft dependent, string[] names)
    {
        var matches = link.Slots.Length == names.Length;
        for (var i = 0; matches && i < names.Length; i++)
        {
            matches = rows.IsNamed(link.Slots[i], Twin(dependent, names[i])?.Column ?? names[i] ?? "");
        }

        return matches;
    }

    private Link? Create(Draft dependent, TablePart part, Draft principal, string[] names, bool isNullable, string label)
    {
        var key = keys.Of(principal, label);
        if (names.Length != key.Length)
        {
            if (key.Length > 0)
            {
                problems.Add($"The foreign key of {label} has {names.Length} columns, but the key of {principal.Name} has {key.Length}. Name one column for each part of that key.");
            }

            return null;
        }

        var slots = new Slot[key.Length];
        for (var i = 0; i < slots.Length; i++)
        {
            var twin = Twin(dependent, names[i]);
            slots[i] = rows.Share(dependent, twin is null ? part : rows.PartOf(twin), twin?.Column ?? names[i], ColumnSpec.Of(key[i]), isNullable, label);
        }

        if (key.Length == 0 || slots.AsSpan().SequenceEqual(key))
        {
            if (key.Length > 0)
            {
                problems.Add($"The foreign key of {label} would be the row's own key, {key[0].Column}. Name another column with ForeignKey(\"...\").");
            }

            return null;
        }

        var link = new Link(dependent.Entity, principal.Entity, slots);
        dependent.Links.Add(link);
        return link;
    }
}

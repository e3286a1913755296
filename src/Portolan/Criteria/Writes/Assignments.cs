using System.Linq.Expressions;
using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>The stored values that the <c>Set</c> calls of a write give to the slots of a class.</summary>
/// <param name="translation">Translates the values.</param>
/// <param name="entity">The class.</param>
/// <param name="existing">The row that is changed; null for an insert.</param>
internal sealed class Assignments(Translation translation, EntityModel entity, Row? existing)
{
    public Dictionary<Slot, Scalar> Values { get; } = [];

    public static IEnumerable<Term> Of(Planner planner) => planner.Query.Operands.Where(term => term.Kind == ExpressionType.Assign);

    /// <summary>The members that lead to the one that an assignment sets.</summary>
    public static Member[] Path(Translation translation, EntityModel entity, Term assignment)
    {
        return translation.Within(assignment[0], () => Follow(assignment[0][0]) is { Length: > 0 } path ? path : throw NoMember());

        Member[] Follow(Term term) => term switch
        {
            { Kind: ExpressionType.Parameter } => [],
            { Kind: ExpressionType.Convert } => Follow(term[0]),
            { Kind: ExpressionType.MemberAccess } => Follow(term[0]) switch
            {
                [] => [Members.Find(translation, entity.Members, entity.Name, term)],
                [.., var last] path when term.Name == nameof(Ref<>.Value) && (last is LazyMember || Nullable.GetUnderlyingType(term[0].Type) is not null) => path,
                [.., ValueObjectMember owner] path => [.. path, Members.Find(translation, owner.Members, owner.Label, term)],
                _ => throw NoMember(),
            },
            _ => throw NoMember(),
        };

        QueryException NoMember() => translation.Refuse($"Set takes a member of {entity.Name} itself or of one of its value objects. Update another class with a query of its own.");
    }

    public void Add(Term assignment, Operand source)
    {
        var path = Path(translation, entity, assignment);
        var value = assignment[1].Kind == ExpressionType.Lambda ? translation.Apply(assignment[1], source, null) : translation.Translate(assignment[1], null);
        var slots = translation.Within(assignment[0], () => Encode(path[^1], value, ownerIsNull: _ => false).ToList());
        foreach (var (slot, stored) in slots)
        {
            // A member of an absent value object stays absent, and setting one in a new row makes its owner present.
            var owners = path[..^1].Cast<ValueObjectMember>().Where(owner => owner.IsOptional).ToList();
            Values[slot] = existing is null ? stored : Logic.NullIf(Logic.Or(owners.Select(owner => existing.Read(owner).Missing(translation))), stored);
            foreach (var presence in owners.Select(owner => owner.Presence).OfType<Slot>().Where(_ => existing is null))
            {
                Values[presence] = Literal.True;
            }

            if (WhyFixed(slot) is { } reason)
            {
                throw new QueryException($"{slot.Column.Label} cannot be set by a set-based write, since {reason}.");
            }
        }
    }

    /// <summary>For each new reference to a tenant's class, a read of any of the rows where it leads to nothing that the session sees.</summary>
    public IEnumerable<(Select, Link)> Checks(RowSet rows)
    {
        foreach (var link in entity.Links.Where(link => link.Slots.Any(Values.ContainsKey) && Visibility.HasTenant(translation, link.Principal.Layout)))
        {
            Scalar[] key = [.. link.Slots.Select(slot => Values.GetValueOrDefault(slot) ?? existing?[slot] ?? Logic.Null(slot.Column.Type))];
            var targets = Visibility.Objects(translation, link.Principal, filtered: false);
            targets.Where.Add(Logic.KeysMatch(((EntityOperand)targets.Element).Key, key));
            var strays = Logic.And(rows.Condition, Logic.Not(Logic.Or(key.Select(Logic.IsNull))), new Not(new Exists(targets.Select([Literal.True]))));
            yield return (new() { From = rows.From, Joins = rows.Joins, Where = strays, Outputs = [Literal.True], Take = Logic.Integer(1) }, link);
        }
    }

    private string? WhyFixed(Slot slot) =>
        slot.Column.Fill == ColumnFill.Computed ? "the store computes it. Set what it is computed from"
        : slot == entity.Layout.Version ? "it is the version, which rises by itself. Leave it out"
        : slot == entity.Layout.Discriminator ? "it names the row's class. Leave it out"
        : slot == entity.Layout.Tenant && (existing is not null || !translation.AllTenants) ? "it is the tenant. Leave it out"
        : existing is null ? null
        : entity.Layout.Key.Contains(slot) ? "it is part of the key. Insert new rows and delete the old"
        : entity.Links.Exists(link => link.IsOwnership && link.Slots.Contains(slot)) ? "it names the owner. Load both owners, move the objects and save"
        : null;

    private IEnumerable<(Slot, Scalar)> Encode(Member member, Operand value, Func<Inputs, bool> ownerIsNull) => (member, RefOperand.Unwrap(value)) switch
    {
        (LazyMember lazy, CapturedOperand captured) => Encode(
            lazy.Content, captured.Map(lazy.Content.Type, one => one is IRef reference ? reference.Target ?? throw NotLoaded(member) : one), inputs => ownerIsNull(inputs) || lazy.IsOptional),
        (LazyMember lazy, var content) => Encode(lazy.Content, content, ownerIsNull),
        (ScalarMember scalar, CapturedOperand captured) => [(scalar.Slot, Argument(member, scalar.Slot, captured, ownerIsNull, one => StoredForms.Convert(scalar.Codec, one)))],
        (ScalarMember scalar, var computed) => [(scalar.Slot, StoredForms.Recode(translation, translation.Scalar(computed), scalar.Codec))],
        (ReferenceMember reference, CapturedOperand captured) => reference.Slots.Index().Where(s => s.Item != entity.Layout.Tenant).Select(s => (s.Item, (Scalar)Argument(
            member, s.Item, captured, ownerIsNull, one => Comparisons.KeyOf(reference.Target, one) is { IsNull: false } key ? Keys.Part(key, s.Index) : throw NotSaved(member)))),
        (ReferenceMember reference, EntityOperand target) => reference.Slots.Zip(target.Key).Where(s => s.First != entity.Layout.Tenant),
        (_, ChoiceOperand choice) => Encode(member, choice.Then, ownerIsNull).Zip(
            Encode(member, choice.Otherwise, ownerIsNull), (a, b) => (a.Item1, Logic.If(choice.Test, a.Item2, b.Item2, a.Item1.Column.Type))),
        (ValueObjectMember whole, var parts) => [
            .. whole.Members.SelectMany(part => Encode(part, Comparisons.PartOf(translation, parts, part), parts is CapturedOperand given && whole.IsOptional ? inputs => given.Read(inputs) is null : ownerIsNull)),
            .. whole.Presence is { } presence ? [(presence, Logic.Not(parts.Missing(translation)))] : Array.Empty<(Slot, Scalar)>()],
        _ => throw translation.Refuse($"A set-based write cannot set {member.Label} to this. Load the objects, change them and save."),
    };

    private Argument Argument(Member member, Slot slot, CapturedOperand value, Func<Inputs, bool> ownerIsNull, Func<object, Value> encode) =>
        translation.Arguments.Add(slot.Column.Type, slot.Column.IsNullable, inputs =>
        {
            var given = value.Read(inputs);
            var stored = given is null ? default : encode(given);
            var problem = ValueCheck.Problem(slot.Column, stored) ?? slot.Column.Range?.Problem(stored)
                ?? (given is null && !member.IsOptional && !ownerIsNull(inputs) ? "It is required. Give it a value." : null);
            return problem is null ? stored : throw StoreErrors.DoesNotFit(slot.Column, problem);
        });

    private static QueryException NotSaved(Member member) => new($"The object for {member.Label} has no key yet. Save it first.");

    private static QueryException NotLoaded(Member member) => new($"The value for {member.Label} is not loaded. Await it first.");
}

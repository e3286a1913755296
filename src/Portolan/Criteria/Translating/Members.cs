using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Fields and properties.</summary>
internal static class Members
{
    public static Operand Read(Translation translation, Operand owner, Term term)
    {
        var (name, type) = (term.Name, term[0].Type);
        if (Nullable.GetUnderlyingType(type) is not null && term.Owner == type)
        {
            return name == nameof(Nullable<>.HasValue) ? ScalarOperand.Of(Logic.Not(owner.Missing(translation))) : owner;
        }

        return owner switch
        {
            CapturedOperand { IsNull: true } => CapturedOperand.Fixed(null, term.Type),
            CapturedOperand captured when term.Detail is System.Reflection.MemberInfo member =>
                new CapturedOperand(term.Type, inputs => captured.Read(inputs) is { } value ? Reflected.Read(member, value) : null, facts: null),
            ChoiceOperand choice => Choices.Choose(translation, choice.Test, Read(translation, choice.Then, term), Read(translation, choice.Otherwise, term)),
            RefOperand reference when term.Owner is null => Read(translation, reference.Target, term),
            RefOperand reference when name == nameof(Ref<>.Value) => reference.Target,
            RefOperand { Target: EntityOperand { Key: [var key] } target } when name == nameof(Ref<>.Key) => new ScalarOperand(key, target.Entity.Layout.Key[0].Codec),
            RefOperand { Target: EntityOperand target } when name == nameof(Ref<>.Key) => target,
            EntityOperand entity => entity.Read(translation, Find(translation, entity.Entity.Members, entity.Entity.Name, term)),
            ValueObjectOperand value => value.Read(translation, Find(translation, value.Member.Members, value.Member.Label, term)),
            RecordOperand record when Dates.IsDay(record) && record.Find(name) is null => Dates.Member(translation, translation.Native(record), term),
            RecordOperand record => record.Find(name)
                ?? throw translation.Refuse($"{name} is neither a parameter of the constructor nor a member that the projection assigns. Use it before Select, or pass it in."),
            GroupOperand group when name == nameof(IGrouping<,>.Key) => translation.OpenGroup == group.ItemKey ? group.ItemKey : group.Key,
            SequenceOperand items => SequenceCalls.Member(translation, items, name),
            ScalarOperand { Codec.Wrapped: var (inside, codec) } wrapper when MemberNames.Of(name) == inside => new ScalarOperand(wrapper.Scalar, codec),
            ScalarOperand when term.Owner == typeof(string) && name == nameof(string.Length) => Length(translation, owner),
            ScalarOperand value when Dates.IsTime(type) => Dates.Member(translation, translation.Native(value), term),
            ScalarOperand when type == typeof(TimeSpan) => Durations.Member(translation, owner, term),
            _ => throw translation.Unsupported(),
        };
    }

    public static Operand Length(Translation translation, Operand owner) => owner is SequenceOperand items
        ? SequenceCalls.Member(translation, items, nameof(Array.Length))
        : ScalarOperand.Of(new Call(Function.Length, StoreType.Int32, translation.Native(owner).Scalar), typeof(int));

    public static Member Find(Translation translation, IReadOnlyList<Member> members, string ownerName, Term term)
    {
        var member = members.Find(term.Name)
            ?? throw translation.Refuse($"{ownerName}.{term.Name} is not stored, and a store cannot run a property's code. Use the stored members that it is computed from, or put that in a Spec.");
        return member is not ScalarMember || term.Owner is null || Reflected.Core(term.Type).IsAssignableFrom(Reflected.Core(member.Type))
            ? member
            : throw translation.Refuse($"{member.Label} is stored as a {Reflected.Core(member.Type).Name}, and a store cannot run the property that converts it. Give the field the property's type, and map it with Convert.");
    }
}

using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Prepares a choice between objects for Distinct and GroupBy, where equal objects must meet whichever branch gave them.</summary>
internal static class Alternatives
{
    /// <summary>The same value, with no choice in it but that between null and one object. It is the operand itself if that holds no choice.</summary>
    public static Operand Merge(Operand operand, RowSet rows) => operand switch
    {
        ChoiceOperand choice => Merge(choice, rows),
        RefOperand reference when Merge(reference.Target, rows) is var target && target != reference.Target => new RefOperand(target, reference.Wrap),
        RecordOperand record when Array.ConvertAll(record.Parts, part => part with { Value = Merge(part.Value, rows) }) is var parts && !parts.SequenceEqual(record.Parts) => record.With(parts),
        _ => operand,
    };

    private static Operand Merge(ChoiceOperand choice, RowSet rows)
    {
        var (translation, branches) = (rows.Translation, Branches(choice).ToList());
        if (branches.OfType<RefOperand>().FirstOrDefault() is { } reference)
        {
            return new RefOperand(Merge(Pick(choice, RefOperand.Unwrap), rows), reference.Wrap);
        }

        if (branches is [EntityOperand { Key.Length: > 0, Entity.Layout: var layout } first, ..] && branches.TrueForAll(b => (b as EntityOperand)?.Entity.Layout == layout))
        {
            var entity = branches.TrueForAll(b => ((EntityOperand)b).Entity == first.Entity) ? first.Entity : layout.Root;
            Scalar KeyPart(int i) => translation.Scalar(Pick(choice, b => new ScalarOperand(((EntityOperand)b).Key[i], layout.Key[i].Codec))).Scalar;
            return EntityOperand.At(entity, [.. Enumerable.Range(0, first.Key.Length).Select(KeyPart)], rows).Including(entity == first.Entity ? first.Includes : []);
        }

        var merged = branches switch
        {
            [var only] => only,
            [RecordOperand record, ..] when branches.TrueForAll(b => b is RecordOperand other && IsAlike(record, other)) =>
                record.With([.. record.Parts.Select((part, i) => part with { Value = Pick(choice, b => ((RecordOperand)b).Parts[i].Value) })]),
            _ => throw translation.Refuse("Distinct and GroupBy cannot tell whether the two sides of this ?: or ?? are equal. Choose between single values, member by member."),
        };
        return Choices.Choose(translation, choice.Missing(translation), CapturedOperand.Fixed(null, typeof(object)), Merge(merged, rows));

        Operand Pick(Operand operand, Func<Operand, Operand> part) => operand switch
        {
            ChoiceOperand inner => Choices.Choose(translation, inner.Test, Pick(inner.Then, part), Pick(inner.Otherwise, part)),
            CapturedOperand { IsNull: true } => operand,
            _ => part(operand),
        };
    }

    private static IEnumerable<Operand> Branches(Operand operand) => operand switch
    {
        ChoiceOperand choice => Branches(choice.Then).Concat(Branches(choice.Otherwise)),
        CapturedOperand { IsNull: true } => [],
        _ => [operand],
    };

    private static bool IsAlike(RecordOperand one, RecordOperand other) =>
        one.Made == other.Made && one.Parts.Select(part => (part.Name, part.Type)).SequenceEqual(other.Parts.Select(part => (part.Name, part.Type)));
}

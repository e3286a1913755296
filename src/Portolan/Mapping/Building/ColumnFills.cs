using System.Linq.Expressions;
using Portolan.Storage;

namespace Portolan.Mapping;

/// <summary>Gives a column the default or the formula that its map states.</summary>
internal static class ColumnFills
{
    public static void Apply(FieldPlan plan, ScalarMember member, List<string> problems)
    {
        var (config, column) = (plan.Config, member.Slot.Column);
        if (config is { Fill: null, IsFilledOnInsert: false })
        {
            return;
        }

        var isComputed = config.Fill?.Kind == FillKind.Computed;
        column.Fill = isComputed ? ColumnFill.Computed : ColumnFill.Default;
        member.Slot.IsFilledOnInsert = config.IsFilledOnInsert && !isComputed;
        if (Problem(plan, member) is { } problem)
        {
            problems.Add($"{plan.Label} {problem}");
        }
    }

    private static string? Problem(FieldPlan plan, ScalarMember member)
    {
        var column = member.Slot.Column;
        if (plan.IsInLazy && (column.Fill == ColumnFill.Computed || member.Slot.IsFilledOnInsert))
        {
            return "is filled by the store and read back after a save, so it cannot be lazy. Make it a plain member.";
        }

        switch (plan.Config.Fill)
        {
            case { Kind: FillKind.Constant, Source: var constant }:
                return SetConstant(member, constant);
            case { Kind: FillKind.Now } when column.Type.Kind != ValueKind.DateTime:
                return "is not a DateTime or DateTimeOffset, so DefaultNow does not fit it. Change its type, or drop the call.";
            case { Kind: FillKind.Now }:
                column.Formula = new Call(Function.Now, column.Type);
                return null;
            case { Source: LambdaExpression formula }:
                member.Entity.Formulas.Add((member, formula));
                return null;
            case { Kind: FillKind.DefaultSql } or { Source: string }:
                column.NativeFormula = (string?)plan.Config.Fill.Source;
                return string.IsNullOrWhiteSpace(column.NativeFormula) ? "has an empty SQL expression. Write one, or drop the call." : null;
            default:
                return null;
        }
    }

    private static string? SetConstant(ScalarMember member, object? constant)
    {
        if (constant is not null && !member.Codec.ClrType.IsInstanceOfType(constant))
        {
            return $"is a {TypeNames.Of(member.Type)}, but its default is a {TypeNames.Of(constant.GetType())}. Give it one of its own type.";
        }

        var (column, value) = (member.Slot.Column, member.Codec.EncodeBoxed(constant));
        column.Formula = new Literal(value, column.Type);
        return constant is null && !member.IsOptional ? "is not nullable, but its default is null. Give it a value."
            : ValueCheck.Problem(column.Type, value) is { } problem ? $"cannot hold its own default. {problem}"
            : null;
    }
}

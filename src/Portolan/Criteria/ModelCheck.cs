using Portolan.Mapping;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>Translates the lambdas of the maps when the store is built, so that a mistake in one is found then.</summary>
internal static class ModelCheck
{
    /// <summary>Checks every filter, and turns each formula into its column's <see cref="Column.Formula"/>.</summary>
    public static void Run(Model model, List<string> problems)
    {
        foreach (var entity in model.Entities)
        {
            foreach (var (name, predicate) in entity.Filters)
            {
                Check($"The filter \"{name}\" of {entity.Name}", translation =>
                    translation.Condition(translation.Apply(predicate, RowSet.Over(translation, entity).Element, isFixed: false)));
            }

            foreach (var (member, formula) in entity.Formulas)
            {
                Check($"The formula of {member.Label}", translation => member.Slot.Column.Formula = Translate(translation, entity, member, formula));
            }
        }

        void Check(string subject, Func<Translation, Scalar> translate)
        {
            try
            {
                translate(new(model, allTenants: true, []));
            }
            catch (QueryException error)
            {
                problems.Add($"{subject} cannot be used. {error.Message}");
            }
        }
    }

    private static Scalar Translate(Translation translation, EntityModel entity, ScalarMember member, System.Linq.Expressions.LambdaExpression formula)
    {
        ChangingValues.Refuse(formula);
        var table = member.Slot.Column.Table;
        var rows = new RowSet(translation, table.Self) { IsFormula = true };
        var row = new Row(entity.Layout, rows, slot => slot.Part.Table == table ? table.Self[slot.Column] : throw RowSet.OwnRowOnly(), Literal.False);
        var value = translation.Apply(formula, new EntityOperand(entity, [], new(row)), isFixed: true);
        return value is CapturedOperand captured ? captured.Encode(translation, member.Codec).Scalar : StoredForms.Recode(translation, translation.Scalar(value), member.Codec);
    }
}

using System.Diagnostics;
using System.Globalization;
using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>Spells a statement for people, in the order in which it runs and with C#'s operators. Arguments are <c>@0</c>, <c>@1</c> and so on.</summary>
internal sealed class StatementText
{
    private static readonly string[] Comparisons = ["==", "!=", "<", "<=", ">", ">="];
    private static readonly string[] Operators = ["+", "-", "*", "/", "%", "&", "|"];
    private readonly Dictionary<Source, string> _names = [];

    public static string Of(Statement statement) => new StatementText().Spell(statement);

    private static string Names(IEnumerable<Column> columns) => string.Join(", ", columns.Select(c => c.Name));

    private static string Clause(string word, string? text) => string.IsNullOrEmpty(text) ? "" : $" {word} {text}";

    private string Spell(Statement statement) => statement switch
    {
        Select query => Spell(query),
        UpdateRows update =>
            $"update {Declare(update.Target)}{Clause("where", Spell(update.Where))} set {string.Join(", ", update.Assignments.Select(a => $"{a.Column.Name} = {Spell(a.Value)}"))}",
        DeleteRows delete => $"delete {Declare(delete.Target)}{Clause("where", Spell(delete.Where))}",
        InsertRows insert => $"insert {insert.Table} ({Names(insert.Columns)}) {Spell(insert.Query)}",
        UpsertRow upsert => $"upsert {upsert.Table} ({Names(upsert.Columns)}) by {Names(upsert.Key)}{Clause("set", Names(upsert.Updated))}",
        WriteShape shape => $"{shape.Kind.ToString().ToLowerInvariant()} {shape.Table}"
            + Clause("by", Names(shape.Match.Select(c => c.Column))) + Clause("set", Names(shape.Set.Select(c => c.Column))),
        _ => throw new UnreachableException(),
    };

    private string Spell(Select query) =>
        $"from {Declare(query.From)}"
        + string.Concat(query.Joins.Select(j => $" {(j.IsOptional ? "left join" : "join")} {Declare(j.Source)} on {Spell(j.On)}"))
        + Clause("where", Spell(query.Where))
        + Clause("group by", List(query.GroupBy))
        + Clause(query.IsDistinct ? "select distinct" : "select", List(query.Outputs))
        + Clause("order by", string.Join(", ", query.OrderBy.Select(o => Spell(o.Term) + (o.IsDescending ? " descending" : ""))))
        + Clause("skip", Spell(query.Skip))
        + Clause("take", Spell(query.Take));

    private string? Spell(Scalar? scalar) => scalar switch
    {
        null => null,
        ColumnRef column => $"{Name(column.Source)}.{column.Column.Name}",
        OutputRef output => $"{Name(output.Source)}[{output.Index}]",
        Argument argument => $"@{argument.Index}",
        Literal { Value.IsNull: true } => "null",
        Literal { Value.Kind: ValueKind.Text } text => $"\"{text.Value.Text}\"",
        Literal literal => Convert.ToString(literal.Value.ToObject(), CultureInfo.InvariantCulture),
        Arithmetic arithmetic => $"({Spell(arithmetic.Left)} {Operators[(int)arithmetic.Operator]} {Spell(arithmetic.Right)})",
        Cast cast => $"({cast.Type.Store}){Spell(cast.Operand)}",
        Coalesce coalesce => $"({Spell(coalesce.First)} ?? {Spell(coalesce.Second)})",
        Choice choice => $"({string.Concat(choice.Branches.Select(b => $"{Spell(b.When)} ? {Spell(b.Then)} : "))}{Spell(choice.Otherwise)})",
        Subquery subquery => $"({Spell(subquery.Query)})",
        Aggregate aggregate => $"{aggregate.Kind}({(aggregate.IsDistinct ? "distinct " : "")}{Spell(aggregate.Operand)})",
        Call call => $"{call.Function}({List(call.Operands)})",
        Comparison comparison => $"{Spell(comparison.Left)} {Comparisons[(int)comparison.Operator]} {Spell(comparison.Right)}",
        KeyMatch match => $"{Spell(match.Left)} equals {Spell(match.Right)}",
        Logical { Terms.Count: 0 } logical => logical.IsAnd ? "True" : "False",
        Logical logical => $"({string.Join(logical.IsAnd ? " && " : " || ", logical.Terms.Select(Spell))})",
        Not not => $"!({Spell(not.Operand)})",
        IsNull isNull => $"{Spell(isNull.Operand)} is null",
        InList list => $"{Spell(list.Operand)} in @{list.Argument}",
        InQuery query => $"({List(query.Operands)}) in ({Spell(query.Query)})",
        Exists exists => $"Any({Spell(exists.Query)})",
        TextMatch match => $"{match.Kind}({Spell(match.Text)}, {Spell(match.Part)})",
        _ => throw new UnreachableException(),
    };

    private string List(IEnumerable<Scalar> terms) => string.Join(", ", terms.Select(Spell));

    private string Declare(Source source) => Name(source) + " in " + source switch
    {
        TableSource table => table.Table.ToString(),
        ListSource list => $"@{list.Argument}",
        _ => $"({Spell(((QuerySource)source).Query)})",
    };

    private string Name(Source source) => _names.TryGetValue(source, out var name) ? name : _names[source] = $"t{_names.Count}";
}

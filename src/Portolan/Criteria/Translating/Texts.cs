using System.Globalization;
using System.Text.RegularExpressions;
using Portolan.Storage;

namespace Portolan.Criteria;

/// <summary>The methods of <see cref="string"/>.</summary>
internal static partial class Texts
{
    public static Operand Call(Translation translation, Term term, Operand[] operands)
    {
        operands = term.Name == nameof(string.Replace) && term.Operands[^1].Detail is not StringComparison.Ordinal ? operands : ApplyComparison(translation, term, operands);
        operands = term.Name is nameof(string.ToUpper) or nameof(string.ToLower) && Spelling.IsInvariant(term.Operands[^1]) ? operands[..1] : operands;
        return (term.Name, operands) switch
        {
            (nameof(string.Contains), [var text, var part]) => Match(TextMatchKind.Contains, text, part),
            (nameof(string.StartsWith), [var text, var part]) => Match(TextMatchKind.StartsWith, text, part),
            (nameof(string.EndsWith), [var text, var part]) => Match(TextMatchKind.EndsWith, text, part),
            (NamedNode.Like, [var text, var part]) => Match(TextMatchKind.Like, text, part),
            (nameof(string.Equals), [var left, var right]) => ScalarOperand.Of(Comparisons.Equal(translation, left, right)),
            (nameof(string.IsNullOrEmpty), [var text]) => IsBlank(Text(text), Text(text)),
            (nameof(string.IsNullOrWhiteSpace), [var text]) => IsBlank(Text(text), Apply(Function.Trim).Scalar),
            (nameof(string.ToUpper) or nameof(string.ToUpperInvariant), [_]) => Apply(Function.ToUpper),
            (nameof(string.ToLower) or nameof(string.ToLowerInvariant), [_]) => Apply(Function.ToLower),
            (nameof(string.Trim), [_]) => Apply(Function.Trim),
            (nameof(string.TrimStart), [_]) => Apply(Function.TrimStart),
            (nameof(string.TrimEnd), [_]) => Apply(Function.TrimEnd),
            (nameof(string.Substring), [var text, .. var range]) => Substring(Text(text), [.. range.Select(Position)], typeof(string)),
            ("get_Chars", [var text, var index]) when Substring(Text(text), [Position(index), Logic.Integer(1)], typeof(char)) is var unit =>
                unit.With(Logic.NullIf(Logic.Equal(unit.Scalar, Logic.Text("")), unit.Scalar)),
            (nameof(string.IndexOf), [var text, var part]) => ScalarOperand.Of(new Call(Function.IndexOf, StoreType.Int32, Text(text), Text(part)), typeof(int)),
            (nameof(string.Replace), [var text, var old, var replacement]) =>
                ScalarOperand.Of(new Call(Function.Replace, StoreType.Text, Text(text), Text(old), OrEmpty(Text(replacement))), typeof(string)),
            (nameof(string.Concat), [RecordOperand array]) => Concat(translation, array.Parts.Select(part => part.Value)),
            (nameof(string.Concat), [_, _, ..]) => Concat(translation, operands),
            (nameof(string.Format), [_, .. var holes]) when term[0].Detail is string format => Format(translation, format, holes),
            (nameof(string.ToString), [var text]) => text,
            _ => throw translation.Unsupported(),
        };

        Scalar Text(Operand operand) => Texts.Text(translation, operand);

        ScalarOperand Match(TextMatchKind kind, Operand text, Operand part) => ScalarOperand.Of(new TextMatch(kind, Text(text), Text(part)));

        ScalarOperand Apply(Function function) => ScalarOperand.Of(new Call(function, StoreType.Text, Text(operands[0])), typeof(string));

        // Stores disagree on a negative position, so it counts as 0.
        Scalar Position(Operand operand)
        {
            var number = Numbers.Number(translation, operand is CapturedOperand captured ? captured.Map(typeof(int), n => Math.Max(0, ObjectOrder.ToLong(n))) : operand);
            return operand is CapturedOperand ? number : Logic.If(new Comparison(ComparisonOperator.Less, number, Logic.Integer(0)), Logic.Integer(0), number, StoreType.Int64);
        }
    }

    /// <summary>Drops a last <see cref="StringComparison"/>, and upper-cases the texts if it ignores case.</summary>
    public static Operand[] ApplyComparison(Translation translation, Term term, Operand[] operands) =>
        term.Operands[^1].Detail is not StringComparison comparison ? operands
        : ObjectText.IgnoresCase(comparison) ? [.. operands[..^1].Select(operand => Upper(translation, operand))]
        : operands[..^1];

    public static Operand Upper(Translation translation, Operand text) => text is CapturedOperand captured && Reflected.Core(captured.Type) != typeof(int)
        ? captured.Map(typeof(string), value => TextRules.ToUpper(ObjectText.Format(value)))
        : ScalarOperand.Of(new Call(Function.ToUpper, StoreType.Text, Text(translation, text)), typeof(string));

    /// <summary>As in C#, null counts as empty.</summary>
    public static ScalarOperand Concat(Translation translation, IEnumerable<Operand> operands)
    {
        Scalar[] parts = [.. operands
            .Select(operand => Spelling.Of(translation, operand is CapturedOperand captured ? captured.Map(typeof(string), ObjectText.Format) : operand))
            .SelectMany(part => part is Call { Function: Function.Concat } inner ? inner.Operands : [OrEmpty(part)])];
        return ScalarOperand.Of(parts.Length > 1 ? new Call(Function.Concat, StoreType.Text, parts) : parts.FirstOrDefault(Logic.Text("")), typeof(string));
    }

    private static Scalar Text(Translation translation, Operand operand) => translation.Native(operand).Scalar is { Type.Kind: ValueKind.Text } text ? text : throw translation.Unsupported();

    private static Scalar OrEmpty(Scalar text) => text.IsNullable ? new Coalesce(text, Logic.Text("")) : text;

    private static ScalarOperand IsBlank(Scalar text, Scalar trimmed) => ScalarOperand.Of(Logic.Or(Logic.IsNull(text), Logic.Equal(trimmed, Logic.Text(""))));

    private static ScalarOperand Substring(Scalar text, Scalar[] range, Type type) => ScalarOperand.Of(new Call(Function.Substring, StoreType.Text, [text, .. range]), type);

    private static ScalarOperand Format(Translation translation, string format, Operand[] holes) => Concat(translation, FormatPieces().Matches(format).Select(piece =>
        piece.Groups["text"] is { Success: true, Value: var text } ? new CapturedOperand(typeof(string), _ => text, Facts.None)
        : piece.Groups["hole"].Success && int.Parse(piece.Groups["hole"].ValueSpan, CultureInfo.InvariantCulture) is var hole && hole < holes.Length ? holes[hole]
        : throw translation.Refuse("A store cannot apply a format or an alignment. Select the value itself, and format it in the results.")));

    [GeneratedRegex(@"(?<text>[^{}]+)|(?<text>\{)\{|(?<text>\})\}|\{(?<hole>[0-9]{1,4})\}|.")]
    private static partial Regex FormatPieces();
}

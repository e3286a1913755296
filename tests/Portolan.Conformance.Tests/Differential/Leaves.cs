using System.Linq.Expressions;

namespace Portolan.Conformance.Tests.Differential;

/// <summary>The members that a query can read, and the values that it can hold.</summary>
internal static class Leaves
{
    public static readonly ILookup<Type, Term> OfSpecimen = new[]
    {
        Member(s => s.Name), Member(s => s.Note), Member(s => s.Code), Member(s => s.Id), Member(s => s.Count), Member(s => s.Level), Member(s => s.Edge),
        Member(s => s.Huge), Member(s => s.Price), Member(s => s.Exact), Member(s => s.Ratio), Member(s => s.Far), Member(s => s.IsLive), Member(s => s.IsChecked),
        Member(s => s.Marks), Member(s => s.Seen), Member(s => s.Ancient), Member(s => s.Instant), Member(s => s.Day), Member(s => s.Clock), Member(s => s.Span),
        Member(s => s.Token), Member(s => s.Parts.Count), Member(s => s.Keeper == null), Member(s => s.Place != null),
        Member(s => s.Place!.City, s => s.Place?.City),
        Member(s => s.Place!.Zone, s => s.Place?.Zone),
        Member(s => s.Keeper!.Value.Name, s => s.Keeper?.Value.Name),
        Member(s => s.Keeper!.Value.Rank, s => s.Keeper?.Value.Rank),
        Member(s => s.Keeper!.Value.Boss!.Value.Name, s => s.Keeper?.Value.Boss?.Value.Name),
        Member(s => s.Parts.Sum(x => x.Amount)),
        Member(s => s.Parts.Sum(x => x.Cost)),
        Member(s => s.Parts.Min(x => x.Cost)),
        Member(s => s.Parts.Max(x => (int?)x.Amount)),
        Member(s => s.Parts.Max(x => x.Label), s => s.Parts.Select(x => (object?)x.Label).Max(Oracle.Order)),
    }.ToLookup(t => t.Type);

    public static readonly ILookup<Type, Term> OfPart = new[] { PartMember(p => p.Label), PartMember(p => p.Amount), PartMember(p => p.Cost) }.ToLookup(t => t.Type);

    public static readonly Dictionary<Type, Array> Values = new Array[]
    {
        Awkward.Texts, (int[])[.. Awkward.Small, .. Awkward.Ints], Awkward.Longs, Awkward.Decimals, Awkward.Doubles, (bool[])[true, false], Awkward.AllMarks, Awkward.Times,
        (DateTimeOffset[])[.. Awkward.Instants, .. Awkward.Recent.Select(t => new DateTimeOffset(t, TimeSpan.Zero).ToOffset(TimeSpan.FromMinutes(345)))],
        Awkward.Days, Awkward.Clocks, Awkward.Spans, Awkward.Guids,
    }.ToDictionary(values => values.GetType().GetElementType()!);

    private static Term Member<T>(Expression<Func<Specimen, T>> member, Func<Specimen, object?>? answer = null)
    {
        var read = member.Compile();
        return new(Term.Fill(member, Term.Specimen), subject => answer is null ? read(subject.Specimen) : answer(subject.Specimen));
    }

    private static Term PartMember<T>(Expression<Func<Part, T>> member)
    {
        var read = member.Compile();
        return new(Term.Fill(member, Term.Part), subject => read(subject.Part!));
    }
}

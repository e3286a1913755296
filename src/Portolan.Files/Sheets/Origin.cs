using Portolan.Storage;

namespace Portolan.Files;

/// <summary>Where a row stands in its file's text.</summary>
/// <param name="Gap">Where the blank lines, indentation and comments before it start; -1 if it has none of its own.</param>
/// <param name="Start">Its first character.</param>
/// <param name="AppendAt">Where a value that it lacks would be put, after those that it has.</param>
/// <param name="End">Just past its last character.</param>
internal readonly record struct RowSpan(int Gap, int Start, int AppendAt, int End);

/// <summary>Where a value stands. <paramref name="IsGuess"/> says that its meaning was taken from other values, which may go.</summary>
internal readonly record struct Place(int Start, int End, bool IsPresent, bool IsGuess);

/// <summary>A row as it was loaded. It travels in the row's mark, so that a save can leave unchanged text exactly as it was.</summary>
internal sealed record Origin(RowSpan Span, Place[] Places, Value[] Loaded)
{
    public static Origin? Of(Value[] row) => row[^1].Reference as Origin;

    public int OffsetOf(Column column) => Places[column.Ordinal] is { IsPresent: true } place ? place.Start : Span.Start;
}

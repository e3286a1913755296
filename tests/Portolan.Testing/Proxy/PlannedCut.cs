using System.Text;
using System.Text.RegularExpressions;

namespace Portolan.Testing;

internal sealed record PlannedCut(CutPoint Point, string Word)
{
    public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The word may be in either case, but must be whole: a transaction that begins READ COMMITTED is not yet at its COMMIT.</summary>
    public bool IsIn(ReadOnlySpan<byte> request) => Regex.IsMatch(Encoding.Latin1.GetString(request), $"{Regex.Escape(Word)}(?![a-z_])", RegexOptions.IgnoreCase);
}

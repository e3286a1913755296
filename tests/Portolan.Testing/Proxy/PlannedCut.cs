namespace Portolan.Testing;

internal sealed record PlannedCut(CutPoint Point, byte[] Text)
{
    public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

namespace Portolan.Storage;

/// <summary>Feeds a bulk insert.</summary>
internal interface IRowSource
{
    /// <summary>Fills <paramref name="row"/> with checked values, one for each column; false at the end.</summary>
    ValueTask<bool> ReadAsync(Value[] row, CancellationToken cancellationToken);
}

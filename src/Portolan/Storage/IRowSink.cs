namespace Portolan.Storage;

/// <summary>Takes the rows of a read. It does no I/O, and what it throws reaches the caller unchanged.</summary>
internal interface IRowSink
{
    /// <summary>Takes one row, with a value of each output's kind or null. The span is valid only during the call.</summary>
    void Accept(ReadOnlySpan<Value> row);

    /// <summary>Forgets the rows so far, after a <see cref="RestartReadException"/>. Only the sink of a cached load needs to.</summary>
    void Restart() => throw new NotSupportedException();
}

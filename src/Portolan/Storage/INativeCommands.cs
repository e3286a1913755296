namespace Portolan.Storage;

/// <summary>A connection that also runs commands in its store's own language.</summary>
internal interface INativeCommands
{
    /// <summary>Runs a query. <paramref name="bind"/> gets the result's column names and says how to read them.</summary>
    ValueTask ReadAsync(NativeCommand command, Func<IReadOnlyList<string>, NativeResult> bind, CancellationToken cancellationToken);

    /// <summary>Runs a write and gives its row count. Outside a transaction it commits by itself.</summary>
    ValueTask<int> ExecuteAsync(NativeCommand command, CancellationToken cancellationToken);
}

/// <summary>The user's text, with an argument between each piece and the next. A list argument stands for its items, as in <c>IN ({ids})</c>.</summary>
internal sealed record NativeCommand(IReadOnlyList<string> Pieces, IReadOnlyList<(Value Value, ColumnType Type)> Arguments);

/// <summary>The rows that the sink wants: each value is read from the result's column of that ordinal, as that type.</summary>
internal sealed record NativeResult(IReadOnlyList<(int Ordinal, ColumnType Type, string Label)> Columns, IRowSink Sink);

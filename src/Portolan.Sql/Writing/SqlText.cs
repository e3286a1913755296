namespace Portolan.Sql;

/// <summary>A statement as SQL, kept in <see cref="Statement.Translation"/> for as long as its dialect is the store's.</summary>
internal sealed class SqlText(Dialect dialect, string text, SqlSlot[] parameters, SqlOutput[] outputs)
{
    private SpareRead? _spare;

    public Dialect Dialect { get; } = dialect;

    public string Text { get; } = text;

    /// <summary>The parameters, by their number less one. The text may use one many times.</summary>
    public SqlSlot[] Parameters { get; } = parameters;

    public SqlOutput[] Outputs { get; } = outputs;

    /// <summary>The verb, for traces; null for the user's own text.</summary>
    public string? Operation { get; init; }

    public Table? Table { get; init; }

    /// <summary>It names a column that the live schema lacked, so that schema may be out of date.</summary>
    public bool IsGuess { get; init; }

    /// <summary>Whatever a driver works out once for the statement.</summary>
    public object? Prepared { get; set; }

    /// <summary>Takes what the last read of this statement left for the next, unless another has taken it.</summary>
    public SpareRead? TakeSpare() => Interlocked.Exchange(ref _spare, null);

    public void Leave(SpareRead spare) => _spare = spare;
}

/// <summary>A parameter.</summary>
/// <param name="Argument">Where its value stands among the arguments. For a write shape those are the values to set, then those to match.</param>
/// <param name="Type">Its type; for a list, that of its items.</param>
internal readonly record struct SqlSlot(int Argument, ColumnType Type)
{
    /// <summary>The argument is a list, sent as one parameter.</summary>
    public bool IsList { get; init; }

    /// <summary>In a list whose items are lists, the position whose values it takes; -1 for whole items.</summary>
    public int Part { get; init; } = -1;

    /// <summary>The column that it is written to, if it is.</summary>
    public Column? Target { get; init; }
}

/// <summary>A column of a result. <paramref name="Column"/> is null for a computed value.</summary>
internal readonly record struct SqlOutput(ColumnType Type, string Label, Column? Column = null)
{
    /// <summary>The query expects no null here, though an existing table may still hold one.</summary>
    public bool IsRequired { get; init; }
}

namespace Portolan.Sql;

/// <summary>What the parts of one statement share while it is written: aliases and parameters.</summary>
internal sealed class SqlScope
{
    private readonly Dictionary<Source, string> _aliases = [];
    private readonly Dictionary<SqlSlot, int> _numbers = [];
    private readonly List<SqlSlot> _parameters = [];
    private bool _isGuess;

    public SqlScope(Dialect dialect)
    {
        Dialect = dialect;
        Scalars = new ScalarWriter(this);
        Conditions = new ConditionWriter(this);
        Selects = new SelectWriter(this);
    }

    public Dialect Dialect { get; }

    public ScalarWriter Scalars { get; }

    public ConditionWriter Conditions { get; }

    public SelectWriter Selects { get; }

    /// <summary>The tables that the statement's queries have read so far.</summary>
    public HashSet<Table> TablesRead { get; } = [];

    /// <summary>The source's alias; empty where its columns stand alone.</summary>
    public string Alias(Source source)
    {
        if (!_aliases.TryGetValue(source, out var alias))
        {
            _aliases[source] = alias = $"t{_aliases.Count}";
        }

        return alias;
    }

    public void Name(Source source, string alias) => _aliases[source] = alias;

    /// <summary>The parameter's number, from 1. Equal slots share one.</summary>
    public int Number(SqlSlot slot)
    {
        if (!_numbers.TryGetValue(slot, out var number))
        {
            _parameters.Add(slot);
            _numbers[slot] = number = _parameters.Count;
        }

        return number;
    }

    public string Parameter(SqlSlot slot) => Dialect.Parameter(Number(slot), slot);

    /// <summary>A column's quoted name.</summary>
    public string Name(Column column)
    {
        _isGuess |= Dialect.Live.Find(column) is null;
        return Dialect.Quote(column.Name);
    }

    public string Names(IEnumerable<Column> columns) => string.Join(", ", columns.Select(Name));

    public SqlText Finish(string text, string? operation, Table? table, SqlOutput[]? outputs = null) =>
        _parameters.Count > Dialect.MaxParameters
            ? throw new QueryException(
                $"This statement has {_parameters.Count} values, and the database takes {Dialect.MaxParameters}. "
                + "Put the values in a collection and use Contains, which takes any number.")
            : new SqlText(Dialect, text, [.. _parameters], outputs ?? []) { Operation = operation, Table = table, IsGuess = _isGuess };
}

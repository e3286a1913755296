namespace Portolan.PostgreSql;

/// <summary>What the catalogue says of a column, beyond what every server has.</summary>
/// <param name="TypeName">The catalogue's name of its type, beneath any domains, such as <c>int4</c>.</param>
/// <param name="TypeSql">That type as a cast names it, with no length or precision.</param>
internal sealed record ColumnFacts(string TypeName, string TypeSql)
{
    /// <summary>The length or precision, as the catalogue packs it; -1 for none.</summary>
    public int Modifier { get; init; } = -1;

    /// <summary>It is an array or a composite, which members hold as JSON.</summary>
    public bool IsStructured { get; init; }

    /// <summary>Its collation as COLLATE names it; null if its type has none.</summary>
    public string? CollationSql { get; init; }

    /// <summary>It is GENERATED ALWAYS AS IDENTITY.</summary>
    public bool RefusesKeys { get; init; }

    public Sequence? Sequence { get; init; }

    /// <summary>No rule or trigger of its table can change a row on its way in.</summary>
    public bool InsertsAsGiven { get; init; }

    /// <summary>COPY into its table does what INSERT does.</summary>
    public bool TakesCopy { get; init; }

    public static ColumnFacts? Of(LiveColumn? column) => (ColumnFacts?)column?.Detail;
}

/// <summary>The sequence that fills a column.</summary>
/// <param name="Sql">It as a <c>regclass</c> constant.</param>
/// <param name="Step">Its increment.</param>
/// <param name="MayDraw">The database user may call <c>nextval</c>, which an identity column does not require.</param>
/// <param name="MayMove">The database user may also read and set it.</param>
internal sealed record Sequence(string Sql, long Step, bool MayDraw, bool MayMove);

namespace Portolan.Storage;

/// <summary>A column as the maps describe it. It does not change once the model is built.</summary>
internal sealed class Column(Table table, int ordinal, string name, ColumnType type)
{
    public Table Table { get; } = table;

    public int Ordinal { get; } = ordinal;

    public string Name { get; } = name;

    public ColumnType Type { get; set; } = type;

    /// <summary>The member that it stores, such as <c>Invoice.Billing.City</c>, for messages.</summary>
    public string Label { get; set; } = name;

    public bool IsNullable { get; set; }

    /// <summary>What its member can hold, if that is less than the column. Values that a store works out are held to it.</summary>
    public IntegerRange? Range { get; set; }

    /// <summary>Text in it is compared and sorted as the store's collation does, not by code point.</summary>
    public bool UsesStoreCollation { get; set; }

    public ColumnFill Fill { get; set; }

    /// <summary>The default or computed value, over <see cref="Table.Self"/> and with no arguments.</summary>
    public Scalar? Formula { get; set; }

    /// <summary>The user's own text for <see cref="Formula"/>, in the store's language.</summary>
    public string? NativeFormula { get; set; }

    /// <summary>What rows from before the column hold, where the maps know it: the first version, or the top class of a hierarchy.</summary>
    public Value Initial { get; set; }

    public override string ToString() => $"{Table.Name}.{Name}";
}

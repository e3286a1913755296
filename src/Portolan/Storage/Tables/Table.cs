namespace Portolan.Storage;

/// <summary>A table as the maps describe it: the columns of all the maps over it. It does not change once the model is built.</summary>
internal sealed class Table
{
    public Table(string name, string? schema = null)
    {
        (Name, Schema, Label) = (name, schema, name);
        Self = new TableSource(this);
    }

    public string Name { get; }

    public string? Schema { get; }

    /// <summary>The class that it stores, for messages.</summary>
    public string Label { get; set; }

    /// <summary>Its place among the model's tables, where a table follows those it refers to unless they form a cycle.</summary>
    public int Ordinal { get; set; }

    /// <summary>It is only read, and the schema leaves it to its owner.</summary>
    public bool IsView { get; set; }

    public List<Column> Columns { get; } = [];

    /// <summary>The primary key; empty for a view with none.</summary>
    public Column[] Key { get; set; } = [];

    /// <summary>Every index but the key's, those on foreign keys too.</summary>
    public List<TableIndex> Indexes { get; } = [];

    public List<ForeignKey> ForeignKeys { get; } = [];

    /// <summary>The row that a column's formula reads.</summary>
    public TableSource Self { get; }

    public Column AddColumn(string name, ColumnType type, bool nullable = false)
    {
        var column = new Column(this, Columns.Count, name, type) { IsNullable = nullable };
        Columns.Add(column);
        return column;
    }

    public Column? FindColumn(string name) => Columns.Find(c => string.Equals(c.Name, name, StringComparison.OrdinalIgnoreCase));

    public override string ToString() => Schema is null ? Name : $"{Schema}.{Name}";
}

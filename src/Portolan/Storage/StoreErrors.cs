namespace Portolan.Storage;

/// <summary>The wording of errors that every store shares.</summary>
internal static class StoreErrors
{
    private const string TooLarge = "A number or date that the query works out is too large for its type. Convert its operands to a wider type, or filter out the extreme rows.";

    public static ConcurrencyConflictException Conflict(Table table) =>
        new($"This {table.Label} was changed or deleted after it was loaded. Reload it and try again, or use DataStore.RunAsync.");

    public static DuplicateKeyException Duplicate(Table? table, IReadOnlyList<Column>? columns, Exception? cause = null) =>
        new($"Another {table?.Label ?? "row"} has the same {(columns is { Count: > 0 } ? string.Join(" and ", columns.Select(c => c.Label)) : "key or unique value")}. "
            + "Choose another value, or load that one and change it.", cause);

    public static ForeignKeyException BrokenReference(Table? table, Exception? cause = null) =>
        new($"Writing this {table?.Label ?? "row"} would leave a reference to a row that does not exist. "
            + "Refer to a stored row, or remove what refers to a row before deleting it.", cause);

    public static InvalidEntityException DoesNotFit(Column column, string problem, Exception? cause = null) =>
        new($"Nothing was saved, because of {column.Label}. {problem}", cause);

    public static QueryException Overflow(Exception? cause = null) => new(TooLarge, cause);

    public static bool IsOverflow(QueryException error) => error.Message == TooLarge;

    /// <summary>A stored value that is not of the type its member needs.</summary>
    public static MappingException Unreadable(string label, ColumnType type, Exception? cause = null) =>
        new($"The stored value for {label} cannot be read as {type.Store}. Mend the row, or give the member a type or converter that fits the column.", cause);
}

namespace Portolan.Tool;

/// <summary>Plans the property for one column, and the enums and arrays that it needs.</summary>
internal sealed class Scalars(Scaffold scaffold)
{
    // A decimal has no more digits than this.
    private const int MaxPrecision = 29;

    private readonly Dictionary<string, PlannedEnum> _enums = [];

    /// <summary>Null for a column that cannot be mapped.</summary>
    public PlannedMember? For(PlannedClass owner, LiveColumn column, List<LiveColumn> key)
    {
        var contents = scaffold.Contents[column];
        if (contents.Type is not { } type || (contents.Dimensions > 0 && type.Store is StoreType.Json or StoreType.Binary or StoreType.Duration))
        {
            var blocksInserts = key.Count > 0 && column is { IsNullable: false, Default: null, IsIdentity: false };
            scaffold.Notes.Add($"{owner.Table}.{column.Name} is left out: it {contents.Note ?? $"is {column.NativeType}, which has no C# type here"}."
                + (blocksInserts ? " It is required, so new rows cannot be saved until it has a default." : ""));
            return null;
        }

        if (contents.Note is not null)
        {
            scaffold.Notes.Add($"{owner.Table}.{column.Name} {contents.Note}.");
        }

        var plain = Names.Pascal(column.Name, "Column");
        var name = Names.Claim(owner.Taken, plain, $"{plain}Value");
        List<string> facets = [];
        var clr = contents.Dimensions > 0 ? ArrayOf(type.Store, contents, facets)
            : column.Labels is { Count: > 0 } ? EnumOf(column, owner.Name + plain, facets)
            : Limited(type, facets);
        var isIndexed = key.Contains(column) || owner.Table.Indexes.Exists(i => i.Columns.Contains(column.Name, scaffold.Schema.ColumnNames));
        if (isIndexed && clr == "string" && type.Store == StoreType.Text && !column.SortsOrdinally)
        {
            facets.Add("StoreCollation()");
        }

        var isOwnKey = key is [var only] && only == column;
        if (column.IsComputed && !owner.Table.IsView)
        {
            facets.Add(column.Default is { } formula ? $"ComputedSql({Names.Literal(formula)})" : "Computed()");
            scaffold.Notes.Add($"{owner.Table}.{column.Name} is computed by the database, so its map fits no other kind of store. For those, give Computed the formula as a lambda.");
        }
        else if (key.Count > 0 && column.IsIdentity && !key.Contains(column))
        {
            facets.Add("FilledOnInsert()");
        }
        else if (isOwnKey && type.Kind == ValueKind.Integer && !column.IsIdentity)
        {
            facets.Add("Assigned()");
        }

        return new(name, clr, [column], column.IsNullable && !key.Contains(column))
        {
            Facets = facets,
            IsFilledByStore = key.Count == 0 || column.IsComputed || (column.IsIdentity && (isOwnKey || !key.Contains(column))),
        };
    }

    private static string Limited(ColumnType type, List<string> facets)
    {
        if (type.MaxLength is > 0 and var length)
        {
            facets.Add($"MaxLength({length})");
        }

        if (type is { Precision: > 0 and <= MaxPrecision, Scale: >= 0 and < MaxPrecision })
        {
            facets.Add($"Precision({type.Precision}, {type.Scale})");
        }

        return ClrTypes.Name(type.Store);
    }

    private string ArrayOf(StoreType item, Contents contents, List<string> facets)
    {
        var (name, ranks) = (ClrTypes.Name(item), string.Concat(Enumerable.Repeat("[]", contents.Dimensions)));
        var isLifted = contents.HasNullItems && item != StoreType.Text;
        var contract = $"{(isLifted ? "Nullable" : "")}{Names.Pascal(name, "")}{ranks.Replace("[]", "Array", StringComparison.Ordinal)}";
        scaffold.Arrays[$"{name}{(isLifted ? "?" : "")}{ranks}"] = contract;
        facets.Add($"AsJson({CodeFiles.JsonContext}.Default.{contract})");
        return $"{name}{(contents.HasNullItems ? "?" : "")}{ranks}";
    }

    // PostgreSQL's enums have names and are shared. MySQL's are spelled out for each column.
    private string EnumOf(LiveColumn column, string ownName, List<string> facets)
    {
        var isNamed = !column.NativeType.StartsWith("enum(", StringComparison.OrdinalIgnoreCase);
        if (!_enums.TryGetValue(isNamed ? column.NativeType : ownName, out var planned))
        {
            var plain = isNamed ? Names.Singular(Names.Pascal(column.NativeType, "Kind")) : ownName;
            var name = Names.Claim(scaffold.Taken, plain, $"{plain}Kind");
            HashSet<string> taken = [name];
            List<(string Member, string Label)> values = [.. column.Labels!.Select(label => (Names.Claim(taken, Names.Pascal(label, "Value")), label))];
            planned = new(name, values, values.TrueForAll(v => v.Member == v.Label) ? null : Names.Claim(scaffold.Taken, $"{name}Labels"));
            scaffold.Enums.Add(_enums[isNamed ? column.NativeType : ownName] = planned);
        }

        facets.Add(planned.Converter is { } converter ? $"Convert({converter}.ToLabel, {converter}.FromLabel)" : "AsText()");
        return planned.Name;
    }
}

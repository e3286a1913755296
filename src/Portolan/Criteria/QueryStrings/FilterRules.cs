namespace Portolan.Criteria;

/// <summary>What a query string may hold: an allow-list and its limits.</summary>
internal sealed record FilterRules(IReadOnlyList<QueryField> Fields, IReadOnlyList<string> Ignored, int MaxTerms, int MaxListLength, int PageSize, int MaxPageSize)
{
    public const int MaxLength = 8192;

    public const string Sort = "sort";
    public const string Selection = "fields";
    public const string Page = "page";
    public const string Size = "size";
    public const string After = "after";

    public static IReadOnlyList<string> Reserved { get; } = [Sort, Selection, Page, Size, After];

    /// <summary>The last page whose rows can still be counted in an <see cref="int"/>.</summary>
    public int MaxPage => int.MaxValue / MaxPageSize;

    public string FieldNames => string.Join(", ", Fields.Select(f => f.Name));

    public QueryField? Find(string name) => Fields.FirstOrDefault(f => f.Name == name);

    /// <summary>An error that can be shown to the client. It holds no more of the input than the start of a name.</summary>
    public static QueryException Refuse(string parameter, string problem)
    {
        var shown = string.Concat(parameter.Take(40).Select(c => char.IsControl(c) || char.IsSurrogate(c) ? '?' : c));
        return new QueryException($"The parameter \"{shown}\" {problem}") { Parameter = shown };
    }
}

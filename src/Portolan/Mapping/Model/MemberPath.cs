namespace Portolan.Mapping;

/// <summary>The fields that lead from an object, through its value objects, to a member.</summary>
internal sealed class MemberPath(TypedField[] fields)
{
    public static MemberPath Empty { get; } = new([]);

    public TypedField Last => fields[^1];

    public bool IsNested => fields.Length > 1;

    public MemberPath Then(TypedField field) => new([.. fields, field]);

    /// <summary>The member's value; null if a value object on the way is absent.</summary>
    public object? Get(object entity)
    {
        var value = entity;
        for (var i = 0; i < fields.Length && value is not null; i++)
        {
            value = fields[i].Get(value);
        }

        return value;
    }

    /// <summary>Sets the member, unless a value object on the way is absent.</summary>
    public void Set(object entity, object? value) => Set(entity, 0, value);

    /// <summary>Whether every value object on the way is there.</summary>
    public bool Reaches(object entity)
    {
        var owner = entity;
        for (var i = 0; i < fields.Length - 1 && owner is not null; i++)
        {
            owner = fields[i].Get(owner);
        }

        return owner is not null;
    }

    private object Set(object owner, int depth, object? value) =>
        depth == fields.Length - 1 ? fields[depth].Set(owner, value)
        : fields[depth].Get(owner) is { } inner ? fields[depth].Set(owner, Set(inner, depth + 1, value))
        : owner;
}

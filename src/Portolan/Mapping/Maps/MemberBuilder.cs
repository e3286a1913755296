using System.Linq.Expressions;
using Portolan.Mapping;

namespace Portolan;

/// <summary>Takes what a map states about one member of <typeparamref name="T"/>.</summary>
public sealed class MemberBuilder<T, TMember> : ValueBuilder<TMember, MemberBuilder<T, TMember>>
{
    private readonly TypeConfig _owner;
    private readonly MemberConfig _member;

    internal MemberBuilder(TypeConfig owner, MemberConfig member)
        : base(member.Facets) => (_owner, _member) = (owner, member);

    /// <summary>Names the column. On a value object it is the start of its columns' names, and may be empty.</summary>
    public MemberBuilder<T, TMember> Column(string name)
    {
        _member.Column = name ?? "";
        return this;
    }

    /// <summary>Lets no two rows have the same value here. Nulls do not collide.</summary>
    public MemberBuilder<T, TMember> Unique()
    {
        _owner.Indexes.Add(new([_member], IsUnique: true));
        return this;
    }

    /// <summary>Makes the member a foreign key: it holds the key of a <typeparamref name="TTarget"/>.</summary>
    public MemberBuilder<T, TMember> References<TTarget>()
        where TTarget : class
    {
        _member.Principal = typeof(TTarget);
        return this;
    }

    /// <summary>Makes a <see cref="Ref{T}"/> to a value object a part of this row that loads when it is awaited. A Ref to text or bytes is one already.</summary>
    public MemberBuilder<T, TMember> Lazy()
    {
        _member.IsLazy = true;
        return this;
    }

    /// <summary>Stores the member in another table, which is joined by key.</summary>
    /// <param name="table">The table. It is in the schema of the class's own.</param>
    /// <param name="keyColumns">Its columns for the key, where they are not named as in the class's own table.</param>
    public MemberBuilder<T, TMember> InTable(string table, params string[] keyColumns)
    {
        (_member.Table, _member.TableKey) = (table ?? "", keyColumns is { Length: > 0 } ? keyColumns : null);
        return this;
    }

    /// <summary>Stores an optional value object with no <c>&lt;Member&gt;Present</c> column. A value whose members are all null is then refused.</summary>
    public MemberBuilder<T, TMember> WithoutPresenceColumn()
    {
        _member.OmitsPresence = true;
        return this;
    }

    /// <summary>Gives the column a default, for inserts that leave it out. A save still writes the member, unless <see cref="FilledOnInsert"/> follows.</summary>
    public MemberBuilder<T, TMember> Default(TMember value) => Fill(new(FillKind.Constant, value));

    /// <summary>Lets the store put its time, in UTC, into each new row. The member is read back after the save.</summary>
    public MemberBuilder<T, TMember> DefaultNow() => Fill(new(FillKind.Now, null)).FilledOnInsert();

    /// <summary>Lets a SQL expression fill each new row. The member is read back after the save.</summary>
    public MemberBuilder<T, TMember> DefaultSql(string sql) => Fill(new(FillKind.DefaultSql, sql)).FilledOnInsert();

    /// <summary>Leaves the column to its default in each new row, whatever the member holds, and reads it back after the save.</summary>
    public MemberBuilder<T, TMember> FilledOnInsert()
    {
        _member.IsFilledOnInsert = true;
        return this;
    }

    /// <summary>Lets the store compute the column from others of its row. The member is read back after each save.</summary>
    public MemberBuilder<T, TMember> Computed(Expression<Func<T, TMember?>> formula) =>
        Fill(new(FillKind.Computed, formula ?? throw new ArgumentNullException(nameof(formula))));

    /// <summary>Says that an existing table computes the column. The member is never written, and is read back after each save.</summary>
    public MemberBuilder<T, TMember> Computed() => Fill(new(FillKind.Computed, null));

    /// <summary>Lets a SQL expression compute the column. The member is read back after each save.</summary>
    public MemberBuilder<T, TMember> ComputedSql(string sql) => Fill(new(FillKind.Computed, sql));

    /// <summary>Refuses to save a value that fails a condition. Null passes.</summary>
    public MemberBuilder<T, TMember> Must(Func<TMember, bool> holds, string message)
    {
        ArgumentNullException.ThrowIfNull(holds);
        _member.Rules.Add(new(typeof(TMember), value => holds((TMember)value), message));
        return this;
    }

    private MemberBuilder<T, TMember> Fill(FillConfig fill)
    {
        _member.Fill = fill;
        return this;
    }
}

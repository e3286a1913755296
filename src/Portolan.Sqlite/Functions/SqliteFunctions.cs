using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Portolan.Sqlite.Sqlite3;

namespace Portolan.Sqlite;

/// <summary>Gives a connection the functions that keep C#'s meaning where SQLite's own do not. Queries use them; a schema never does.</summary>
internal static unsafe class SqliteFunctions
{
    /// <summary>Orders text by code point in a database that is not in UTF-8.</summary>
    public const string CodePointOrder = "portolan_code_point";

    // An exception cannot cross SQLite's frames, so it waits here until the step that caused it has returned.
    [ThreadStatic]
    private static Exception? _failure;

    // On a lent connection that is running a statement, these fail only where the function is there already.
    public static void Register(nint db)
    {
        const int Flags = Utf8 | Deterministic;
        for (var i = 0; i < FunctionTable.All.Length; i++)
        {
            _ = sqlite3_create_function_v2(db, FunctionTable.All[i].Name, FunctionTable.All[i].Parameters.Length, Flags, i, &Call, null, null, 0);
        }

        _ = sqlite3_create_function_v2(db, "portolan_fit", 8, Flags, 0, &Fit, null, null, 0);
        _ = sqlite3_create_function_v2(db, "portolan_sum", 1, Flags, 0, null, &Accumulate, &Sum, 0);
        _ = sqlite3_create_function_v2(db, "portolan_average", 1, Flags, 0, null, &Accumulate, &Average, 0);
        _ = sqlite3_create_collation(db, CodePointOrder, Utf8, 0, &Compare);
    }

    /// <summary>What a function threw during the last step on this thread, if one did.</summary>
    public static Exception? TakeFailure()
    {
        var failure = _failure;
        _failure = null;
        return failure;
    }

    /// <summary>The SQL that checks a computed value against a column's limits, and gives it in the column's form.</summary>
    public static string Fitted(string value, Column column, ColumnForm form) => FormattableString.Invariant(
        $"portolan_fit({value}, {(column.IsNullable ? ~column.Ordinal : column.Ordinal)}, {(int)form}, {(int)column.Type.Store}, {column.Type.MaxLength ?? -1}, {column.Type.Precision ?? -1}, {column.Type.Scale}, {(int?)column.Range?.Type ?? 0})");

    [UnmanagedCallersOnly]
    private static void Call(nint context, int count, nint* arguments)
    {
        try
        {
            var function = FunctionTable.All[sqlite3_user_data(context)];
            var values = default(InlineArray3<Value>);
            for (var i = 0; i < count; i++)
            {
                if ((values[i] = Read(arguments[i], function.Parameters[i])).IsNull)
                {
                    return;
                }
            }

            ValueWriter.Write(new Destination(context), function.Body(values), function.Result);
        }
        catch (Exception error)
        {
            Fail(context, error);
        }
    }

    [UnmanagedCallersOnly]
    private static void Fit(nint context, int count, nint* arguments)
    {
        try
        {
            int Setting(int position) => (int)sqlite3_value_int64(arguments[position]);
            int? Limit(int position) => Setting(position) < 0 ? null : Setting(position);

            var (ordinal, type) = (Setting(1), new ColumnType((StoreType)Setting(3), Limit(4), Limit(5), Setting(6)));
            var value = Read(arguments[0], type.Store);
            var problem = value.IsNull && ordinal >= 0 ? ValueCheck.Required : ValueCheck.Problem(type, value) ?? IntegerRange.Of((TypeCode)Setting(7))?.Problem(value);
            if ((problem ?? ValueWriter.Write(new Destination(context), value, (ColumnForm)Setting(2))) is { } found)
            {
                Fail(context, new MisfitException(ordinal < 0 ? ~ordinal : ordinal, found));
            }
        }
        catch (Exception error)
        {
            Fail(context, error);
        }
    }

    [UnmanagedCallersOnly]
    private static void Accumulate(nint context, int count, nint* arguments)
    {
        try
        {
            if (Read(arguments[0], StoreType.Decimal) is { IsNull: false } value)
            {
                var total = (Total*)sqlite3_aggregate_context(context, sizeof(Total));
                *total = new Total(total->Sum + value.Decimal, total->Count + 1);
            }
        }
        catch (Exception error)
        {
            Fail(context, error);
        }
    }

    [UnmanagedCallersOnly]
    private static void Sum(nint context) => ValueWriter.Write(new Destination(context), Value.Of(TotalOf(context).Sum), ColumnForm.DecimalKey);

    [UnmanagedCallersOnly]
    private static void Average(nint context)
    {
        var (sum, count) = TotalOf(context);
        if (NumberRules.Divide(sum, count) is { } average)
        {
            ValueWriter.Write(new Destination(context), Value.Of(average), ColumnForm.DecimalKey);
        }
    }

    [UnmanagedCallersOnly]
    private static int Compare(nint state, int leftLength, byte* left, int rightLength, byte* right) =>
        new ReadOnlySpan<byte>(left, leftLength).SequenceCompareTo(new ReadOnlySpan<byte>(right, rightLength));

    private static Total TotalOf(nint context) => sqlite3_aggregate_context(context, 0) is var total && total != null ? *(Total*)total : default;

    private static Value Read(nint argument, StoreType type) =>
        ValueReader.TryRead(argument, type, out var value) ? value : throw StoreErrors.Unreadable("a member that the query compares, sorts or computes with", type);

    private static void Fail(nint context, Exception error)
    {
        _failure = error is OverflowException ? StoreErrors.Overflow(error) : error;
        sqlite3_result_error_code(context, Error);
    }

    private readonly record struct Total(decimal Sum, long Count);
}

/// <summary>A computed value that does not fit the column with this ordinal. The connection, which knows the table, gives it its public form.</summary>
internal sealed class MisfitException(int ordinal, string problem) : Exception(problem)
{
    public int Ordinal { get; } = ordinal;
}

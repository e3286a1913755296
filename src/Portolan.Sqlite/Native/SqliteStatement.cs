using static Portolan.Sqlite.Sqlite3;

namespace Portolan.Sqlite;

/// <summary>A prepared statement. Disposing it resets it if its handle keeps it, and ends it otherwise.</summary>
internal sealed unsafe class SqliteStatement(SqliteHandle handle, nint pointer) : IDisposable
{
    private readonly int _parameters = sqlite3_bind_parameter_count(pointer);
    private Value[] _row = [];
    private bool _holdsMemory;

    public bool IsKept { get; set; }

    public bool IsTaken { get; set; } = true;

    public bool IsReadOnly => sqlite3_stmt_readonly(pointer) != 0;

    public string[] ColumnNames()
    {
        var names = new string[sqlite3_column_count(pointer)];
        for (var i = 0; i < names.Length; i++)
        {
            names[i] = Sqlite3.Text(sqlite3_column_name(pointer, i));
        }

        return names;
    }

    /// <summary>Binds each parameter that the statement uses.</summary>
    public void Bind(SqlText sql, ReadOnlySpan<Value> arguments)
    {
        var forms = SqliteDialect.ParameterForms(sql);
        for (var i = 0; i < forms.Length && i < _parameters; i++)
        {
            ref readonly var slot = ref sql.Parameters[i];
            Bind(i + 1, arguments[slot.Argument], forms[i], slot.Target);
        }
    }

    /// <summary>Binds the parameter with this number, from 1. A value that the form of <paramref name="target"/> cannot hold is refused.</summary>
    public void Bind(int number, in Value value, ColumnForm form = ColumnForm.Plain, Column? target = null)
    {
        _holdsMemory |= value.Reference is not null;
        if (ValueWriter.Write(new Destination(pointer, number), value, form) is { } problem)
        {
            throw StoreErrors.DoesNotFit(target!, problem);
        }
    }

    /// <summary>Moves to the next row; false at the end.</summary>
    public bool Step() => sqlite3_step(pointer) switch
    {
        Row => true,
        Done => false,
        _ => throw handle.Failure(),
    };

    /// <summary>Runs to the end, and is ready to run again.</summary>
    public void Run()
    {
        while (Step())
        {
        }

        Reset();
    }

    // Its result repeats the error of the last step, which has been thrown already.
    public void Reset() => _ = sqlite3_reset(pointer);

    /// <summary>Hands over every row, and says how many.</summary>
    public long Fetch(SqlOutput[] outputs, IRowSink sink, CancellationToken cancellationToken)
    {
        var taken = 0L;
        for (; Step(); taken++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            sink.Accept(ReadRow(outputs));
        }

        return taken;
    }

    /// <summary>The current row, valid until the next is read.</summary>
    public Value[] ReadRow(SqlOutput[] outputs)
    {
        var row = _row.Length == outputs.Length ? _row : _row = new Value[outputs.Length];
        for (var i = 0; i < outputs.Length; i++)
        {
            Read(i, outputs[i], out row[i]);
        }

        return row;
    }

    public void Read(int column, in SqlOutput output, out Value value)
    {
        var source = sqlite3_column_value(pointer, column);
        if (!ValueReader.TryRead(source, output.Type.Store, out value))
        {
            throw StoreErrors.Unreadable(output.Label, output.Type);
        }
    }

    public string? Text(int column) => ValueReader.TryRead(sqlite3_column_value(pointer, column), StoreType.Text, out var value) ? (string?)value.Reference : null;

    public bool CanRead(int column, StoreType type) => ValueReader.TryRead(sqlite3_column_value(pointer, column), type, out _);

    public long Integer(int column) => sqlite3_value_int64(sqlite3_column_value(pointer, column));

    public StorageClass ClassOf(int column) => sqlite3_value_type(sqlite3_column_value(pointer, column));

    public void Dispose()
    {
        IsTaken = false;
        if (!IsKept)
        {
            _ = sqlite3_finalize(pointer);
            pointer = 0;
            return;
        }

        // An idle statement keeps no large value alive.
        Reset();
        Array.Clear(_row);
        if (_holdsMemory)
        {
            _ = sqlite3_clear_bindings(pointer);
            _holdsMemory = false;
        }
    }
}

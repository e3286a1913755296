using Portolan.Storage;

namespace Portolan.Memory;

/// <summary>A compiled scalar.</summary>
internal delegate Value Evaluator(Frame frame);

/// <summary>The state of one run of a statement. Compiled statements hold none, so threads share them.</summary>
internal sealed class Frame(FrameShape shape, Snapshot data, Value[] arguments, TimeProvider time)
{
    private readonly object?[] _kept = shape.Kept == 0 ? [] : new object?[shape.Kept];

    public Snapshot Data { get; } = data;

    public Value[] Arguments { get; } = arguments;

    public TimeProvider Time { get; } = time;

    /// <summary>The current row of each source, by slot; null where an optional join matched nothing.</summary>
    public Value[]?[] Rows { get; } = new Value[]?[shape.Slots];

    /// <summary>Something that is worked out at most once in a run.</summary>
    public T Keep<T>(int place, Func<Frame, T> make)
        where T : class => (T)(_kept[place] ??= make(this));
}

/// <summary>How much room a statement's <see cref="Frame"/> needs; it grows while the statement is compiled.</summary>
internal sealed class FrameShape
{
    public int Slots { get; private set; }

    public int Kept { get; private set; }

    public int AddSlot() => Slots++;

    public int AddKept() => Kept++;
}

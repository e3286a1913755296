using Portolan.Storage;

namespace Portolan.Files;

/// <summary>
/// Reads one column of one file. A value with two meanings waits until the end, when it takes the habit that the column's other
/// values have shown. Failing that it takes the user's option, and a number the habit of the rest of the file.
/// </summary>
internal sealed class ColumnReader(Column column, FileStoreOptions options, MemberTypes members, Func<int, string, Exception> error)
{
    private readonly List<(Origin Origin, Reading Reading)> _doubts = [];
    private Origin? _witness;
    private bool _writesComma;
    private bool _mustBePlain = true;

    public bool IsNumber { get; } = column.Type.Kind is ValueKind.Integer or ValueKind.Real or ValueKind.Decimal;

    /// <summary>The habits that some value can only be read by.</summary>
    public Habits Shown { get; private set; }

    private Habits Chosen => IsNumber
        ? options.DecimalSeparator switch { '.' => Habits.First, ',' => Habits.Second, _ => Habits.None }
        : options.DateOrder switch { DateOrder.DayFirst => Habits.First, DateOrder.MonthFirst => Habits.Second, _ => Habits.None };

    public void Read(Cell cell, Origin origin)
    {
        // A computed value is worked out again, and written again by the next save.
        var isComputed = column is { Fill: ColumnFill.Computed, Formula: not null };
        origin.Places[column.Ordinal] = new(cell.Start, cell.End, IsPresent: cell.Kind != CellKind.Absent, IsGuess: isComputed);
        if (cell.Kind == CellKind.Elements || (cell.Kind == CellKind.Nested && column.Type.Store != StoreType.Json))
        {
            throw error(cell.Start, $"{column.Label} holds one value, and here stands a list or an object. Write the value alone.");
        }

        if (isComputed || ValueText.IsNull(column, cell))
        {
            origin.Loaded[column.Ordinal] = members.Missing(column);
            return;
        }

        var reading = members.ReadName(column, cell.Text) is { } named ? Reading.Of(named) : ValueText.Read(column.Type.Store, cell, options.TwoDigitYearMax);
        if (reading.First == reading.Second)
        {
            Accept(origin, reading.First, cell.Text);
        }
        else if (reading.First.IsNull || reading.Second.IsNull)
        {
            Shown |= reading.First.IsNull ? Habits.Second : Habits.First;
            _witness ??= origin;
            Accept(origin, reading.First.IsNull ? reading.Second : reading.First, cell.Text);
            if (Shown == Habits.Both && !IsNumber)
            {
                throw error(cell.Start, "Some dates in this column have the day first, and others the month. Write them all one way, best as year-month-day.");
            }
        }
        else
        {
            _doubts.Add((origin, reading));
        }
    }

    /// <summary>Decides the values that waited. <paramref name="numbers"/> is what all the file's numbers have shown.</summary>
    public void Settle(Habits numbers, bool assumesPoint)
    {
        var habit = IsOne(Shown) ? Shown : Chosen != Habits.None ? Chosen : IsNumber && IsOne(numbers) ? numbers : Habits.None;
        var pointIsPlain = assumesPoint && !numbers.HasFlag(Habits.Second);
        _writesComma = habit == Habits.Second;
        _mustBePlain = _writesComma || !pointIsPlain || Chosen == Habits.Second;
        foreach (var (origin, reading) in _doubts)
        {
            var taken = habit != Habits.None ? habit : Likely(reading.Mark, pointIsPlain);
            Accept(origin, taken == Habits.None ? throw error(origin.OffsetOf(column), Ambiguity()) : taken == Habits.First ? reading.First : reading.Second, "");
            var standsAlone = Shown == Habits.None && (Chosen != Habits.None || !IsNumber);
            origin.Places[column.Ordinal] = origin.Places[column.Ordinal] with { IsGuess = !standsAlone };
        }

        _witness = _doubts.Count > 0 && IsOne(Shown) ? _witness : null;
        _doubts.Clear();
        _doubts.TrimExcess();
    }

    /// <summary>Whether the value that showed the column's habit is still there to show it to the next reader.</summary>
    public bool HasWitnessAmong(List<Value[]> rows) =>
        _witness is { } witness && rows.Exists(row => ReferenceEquals(Origin.Of(row), witness) && row[column.Ordinal] == witness.Loaded[column.Ordinal]);

    /// <summary>A value's usual text, in this column's habit.</summary>
    public string Respell(string text) => IsNumber ? NumberText.Respell(text, _writesComma, _mustBePlain) : text;

    private static bool IsOne(Habits habits) => habits is Habits.First or Habits.Second;

    // Nobody writes the month first with dots, and a whole number has no decimals. But programs do write 1.000 for one.
    private Habits Likely(char mark, bool pointIsPlain) => column.Type.Kind != ValueKind.Integer
        ? (mark == '.' && (!IsNumber || pointIsPlain) ? Habits.First : Habits.None)
        : mark == ',' ? Habits.First : pointIsPlain ? Habits.None : Habits.Second;

    private string Ambiguity() => IsNumber
        ? "This number is ambiguous: nothing shows whether its mark sets off decimals or thousands. Set FileStoreOptions.DecimalSeparator."
        : "This date is ambiguous: nothing in its column shows whether the day or the month comes first. Set FileStoreOptions.DateOrder, or write year-month-day.";

    private void Accept(Origin origin, Value read, string text)
    {
        var value = ValueText.Narrow(column.Type.Store, read);
        origin.Loaded[column.Ordinal] = (value.IsNull ? ValueText.Expectation(column, text) : members.Problem(column, value)) is { } problem
            ? throw error(origin.OffsetOf(column), problem)
            : value;
    }
}

using Portolan.Storage;

namespace Portolan.Files;

/// <summary>The two ways in which people write one kind of value.</summary>
[Flags]
internal enum Habits : byte
{
    None = 0,

    /// <summary>A decimal point; the day before the month.</summary>
    First = 1,

    /// <summary>A decimal comma; the month before the day.</summary>
    Second = 2,
    Both = First | Second,
}

/// <summary>What a text means under each habit: null where it means nothing.</summary>
/// <param name="First">Its meaning under <see cref="Habits.First"/>.</param>
/// <param name="Second">Its meaning under <see cref="Habits.Second"/>.</param>
/// <param name="Mark">The character between its parts, which may hint at the habit.</param>
internal readonly record struct Reading(Value First, Value Second, char Mark = '\0')
{
    public static Reading Of(Value value) => new(value, value);
}

namespace Portolan;

/// <summary>How to read a date such as <c>03/04/2024</c>.</summary>
public enum DateOrder
{
    /// <summary>The third of April.</summary>
    DayFirst,

    /// <summary>The fourth of March.</summary>
    MonthFirst,
}

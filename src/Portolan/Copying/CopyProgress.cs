namespace Portolan;

/// <summary>How far a copy has come. It is reported after each thousand rows, and at the end of each table.</summary>
/// <param name="Table">The table that is being filled, as the target names it.</param>
/// <param name="TableRows">Its rows so far.</param>
/// <param name="TotalRows">The rows of all tables so far.</param>
/// <param name="TablesDone">How many tables are complete.</param>
/// <param name="TableCount">How many there are to copy.</param>
public sealed record CopyProgress(string Table, long TableRows, long TotalRows, int TablesDone, int TableCount);

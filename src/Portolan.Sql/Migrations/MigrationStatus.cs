namespace Portolan;

/// <summary>Where one migration stands in a database.</summary>
/// <param name="Number">Its number.</param>
/// <param name="Name">Its file's name.</param>
/// <param name="State">Whether it has been applied, and whether its file is still the same.</param>
/// <param name="AppliedAt">When it was applied, if it was.</param>
public sealed record MigrationStatus(int Number, string Name, MigrationState State, DateTimeOffset? AppliedAt);

/// <summary>The states of a migration.</summary>
public enum MigrationState
{
    /// <summary>It has not been applied.</summary>
    Pending,

    /// <summary>It has been applied.</summary>
    Applied,

    /// <summary>It stopped part of the way, on a server that cannot undo schema changes. Applying goes on from there.</summary>
    Stopped,

    /// <summary>Its file has changed since it was applied.</summary>
    Edited,

    /// <summary>It was applied, and its file is gone.</summary>
    Missing,
}

namespace Portolan.Testing;

/// <summary>What only some stores can do. A test skips a store only for the lack of one of these.</summary>
public enum Ability
{
    /// <summary>Running SQL.</summary>
    Sql,

    /// <summary>Keeping data for another <see cref="DataStore"/> to open.</summary>
    Persistence,

    /// <summary>Several transactions that write at once, locking rows and not the whole store.</summary>
    RowLocks,
}

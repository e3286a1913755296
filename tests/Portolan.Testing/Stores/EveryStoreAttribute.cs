namespace Portolan.Testing;

/// <summary>Runs a theory on every store. Its arguments are the store's name, and then any given here.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class EveryStoreAttribute : OnStoresAttribute
{
    public EveryStoreAttribute(params object?[] more)
        : base([.. Stores.All]) => More = more;
}

/// <summary>Runs a theory on SQLite and the servers.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class EverySqlStoreAttribute : OnStoresAttribute
{
    public EverySqlStoreAttribute(params object?[] more)
        : base([.. Stores.Sql]) => More = more;
}

/// <summary>Runs a theory on PostgreSQL, and on MariaDB or MySQL.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class EveryServerAttribute : OnStoresAttribute
{
    public EveryServerAttribute(params object?[] more)
        : base([.. Stores.Servers]) => More = more;
}

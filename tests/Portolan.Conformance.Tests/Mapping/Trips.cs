namespace Portolan.Conformance.Tests.Mapping;

/// <summary>Trips to a store, each in a session of its own, so that nothing comes from an identity map.</summary>
internal static class Trips
{
    public static async Task<T> ReadAsync<T>(this TestStore test, object key)
        where T : class
    {
        await using var session = test.Store.OpenSession();
        return await session.GetAsync<T>(key);
    }

    /// <summary>Loads, changes and saves an object, and gives it as a new session finds it.</summary>
    public static async Task<T> ChangeAsync<T>(this TestStore test, object key, Action<T> change)
        where T : class
    {
        await using var session = test.Store.OpenSession();
        change(await session.GetAsync<T>(key));
        await session.SaveAsync();
        return await test.ReadAsync<T>(key);
    }

    public static async Task RemoveAsync<T>(this TestStore test, object key)
        where T : class
    {
        await using var session = test.Store.OpenSession();
        session.Remove(await session.GetAsync<T>(key));
        await session.SaveAsync();
    }

    /// <summary>The matching objects in key order, which is the order of a page that names none.</summary>
    public static async Task<List<T>> ListAsync<T>(this TestStore test, System.Linq.Expressions.Expression<Func<T, bool>> condition)
        where T : class
    {
        await using var session = test.Store.OpenSession();
        return await session.Query<T>().Where(condition).Take(100).ToListAsync();
    }

    /// <summary>Checks that an object, once loaded, does not look changed.</summary>
    public static async Task AssertLoadsUnchangedAsync<T>(this TestStore test)
        where T : class
    {
        await using var session = test.Store.OpenSession();
        Assert.NotEmpty(await session.Query<T>().ToListAsync());
        var statements = session.StatementCount;
        await session.SaveAsync();
        Assert.Equal(statements, session.StatementCount);
    }
}

/// <summary>A map that each test configures in its own way.</summary>
internal abstract class Configured<T>(Action<MapBuilder<T>>? configure) : Map<T>
    where T : class
{
    protected override void Configure(MapBuilder<T> map) => configure?.Invoke(map);
}

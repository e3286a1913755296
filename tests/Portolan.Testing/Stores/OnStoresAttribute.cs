using System.Reflection;
using Xunit;
using Xunit.Sdk;
using Xunit.v3;

namespace Portolan.Testing;

/// <summary>Runs a theory once for each of these stores that the run covers. The store's name is its first argument.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public class OnStoresAttribute(params string[] stores) : DataAttribute
{
    private protected IReadOnlyList<object?> More { get; init; } = [];

    public override ValueTask<IReadOnlyCollection<ITheoryDataRow>> GetData(MethodInfo testMethod, DisposalTracker disposalTracker)
    {
        List<ITheoryDataRow> rows = [.. Stores.Chosen(stores).Select(store => new TheoryDataRow([store, .. More]).WithTrait("store", store))];

        // A theory with no rows would fail.
        return new(rows.Count > 0 ? rows : [new TheoryDataRow([stores[0], .. More]) { Skip = "PORTOLAN_TEST_STORES leaves out every store of this test." }]);
    }

    public override bool SupportsDiscoveryEnumeration() => true;
}

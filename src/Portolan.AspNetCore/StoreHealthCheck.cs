using Microsoft.Extensions.Diagnostics.HealthChecks;
using Portolan.Storage;

namespace Portolan.AspNetCore;

/// <summary>Reads a constant from at most one row of the first table. That reaches the primary, past any cache, and shows no tenant's data.</summary>
internal sealed class StoreHealthCheck(DataStore store) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        if (store.Model.Tables is not [var table, ..])
        {
            return new HealthCheckResult(context.Registration.FailureStatus, "The store has no maps, so there is nothing to read.");
        }

        var one = new Literal(Value.Of(1), StoreType.Int32);
        var connection = store.Backend.Connect();
        await using (connection.ConfigureAwait(false))
        {
            try
            {
                await connection.ReadAsync(new Select { From = new TableSource(table), Outputs = [one], Take = one }, [], new NoRows(), default, cancellationToken).ConfigureAwait(false);
                return HealthCheckResult.Healthy();
            }
            catch (PortolanException error)
            {
                return new HealthCheckResult(context.Registration.FailureStatus, "The store cannot be read.", error);
            }
        }
    }

    private sealed class NoRows : IRowSink
    {
        public void Accept(ReadOnlySpan<Value> row)
        {
        }
    }
}

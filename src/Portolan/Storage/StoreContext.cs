using Microsoft.Extensions.Logging;

namespace Portolan.Storage;

/// <summary>What a store is made from.</summary>
/// <param name="Tables">Every table, by <see cref="Table.Ordinal"/>.</param>
/// <param name="Logging">Where statements are logged.</param>
/// <param name="LogsValues">Whether logs and traces may hold arguments.</param>
/// <param name="Time">The clock.</param>
/// <param name="Services">The application's services, if it has any.</param>
internal sealed record StoreContext(IReadOnlyList<Table> Tables, ILoggerFactory Logging, bool LogsValues, TimeProvider Time, IServiceProvider? Services);

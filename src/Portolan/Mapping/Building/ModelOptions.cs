using Microsoft.Extensions.Logging;

namespace Portolan.Mapping;

/// <summary>What a store's builder adds to its maps.</summary>
internal sealed record ModelOptions(Naming Naming, Conventions Conventions, IServiceProvider? Services, ILogger Logger);

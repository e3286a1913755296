using System.Data.Common;

namespace Portolan.Sql;

/// <summary>A read's command and row, which cost more to make than a lookup by key allocates otherwise.</summary>
internal sealed record SpareRead(DbCommand Command, Value[] Row);

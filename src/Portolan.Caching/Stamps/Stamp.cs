using System.Globalization;

namespace Portolan.Caching;

/// <summary>
/// Names one state of a table. It is part of the key of all that was read in that state, so a read that races a commit can only store
/// its rows where nobody will look again.
/// </summary>
/// <param name="Newest">The greatest version that this node has made or seen. Each of its commits raises it, whatever the cache does.</param>
/// <param name="Shared">The version in the cache. It is the same, unless the cache lags or another node's clock does.</param>
internal readonly record struct Stamp(UInt128 Newest, UInt128 Shared)
{
    /// <summary>A version above another: the time in its upper half, and chance in its lower, so that no two nodes make the same.</summary>
    public static UInt128 After(UInt128 version, DateTimeOffset now) =>
        new(Math.Max((ulong)now.UtcTicks, (ulong)(version >> 64) + 1), (ulong)Random.Shared.NextInt64());

    public static string Write(UInt128 version) => version.ToString("x32", CultureInfo.InvariantCulture);

    public static UInt128? Read(string? text) =>
        UInt128.TryParse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var version) && version >> 64 <= (ulong)DateTime.MaxValue.Ticks
            ? version
            : null;
}

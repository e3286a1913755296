using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Portolan.Sqlite;

/// <summary>Until it is disposed, stops a running statement once a token is cancelled. It allocates nothing, and stops no other statement.</summary>
internal readonly unsafe ref struct CancellationWatch(nint db)
{
    private const int InstructionsBetweenChecks = 2000;

    /// <summary>Starts watching. The token must be a local or parameter of a method that is not async, so that it never moves.</summary>
    public static CancellationWatch Start(SqliteHandle handle, ref CancellationToken token)
    {
        if (!token.CanBeCanceled)
        {
            return default;
        }

        Sqlite3.sqlite3_progress_handler(handle.Pointer, InstructionsBetweenChecks, &IsCancelled, Unsafe.AsPointer(ref token));
        return new CancellationWatch(handle.Pointer);
    }

    public void Dispose()
    {
        if (db != 0)
        {
            Sqlite3.sqlite3_progress_handler(db, 0, null, null);
        }
    }

    [UnmanagedCallersOnly]
    private static int IsCancelled(void* token) => Unsafe.AsRef<CancellationToken>(token).IsCancellationRequested ? 1 : 0;
}

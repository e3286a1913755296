using System.Runtime.InteropServices;

namespace Portolan.Sqlite;

/// <summary>SQLite's C API, from the library that Microsoft.Data.Sqlite loads too. Calls that never block or call back skip the GC transition.</summary>
internal static unsafe partial class Sqlite3
{
    public const string Library = "e_sqlite3";

    public const int Ok = 0, Error = 1, Busy = 5, Locked = 6, Row = 100, Done = 101;
    public const int OpenReadOnly = 0x1, OpenReadWrite = 0x2, OpenCreate = 0x4, OpenUri = 0x40, OpenNoMutex = 0x8000, OpenSharedCache = 0x20000;
    public const int Utf8 = 1, Deterministic = 0x800, StatusDeferredForeignKeys = 10;

    /// <summary>Has SQLite copy a text or blob before the call returns.</summary>
    public const nint Transient = -1;

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int sqlite3_open_v2(string filename, nint* db, int flags, byte* vfs);

    [LibraryImport(Library)]
    public static partial int sqlite3_close_v2(nint db);

    [LibraryImport(Library)]
    public static partial int sqlite3_busy_timeout(nint db, int milliseconds);

    [LibraryImport(Library)]
    public static partial void sqlite3_progress_handler(nint db, int instructions, delegate* unmanaged<void*, int> handler, void* state);

    [LibraryImport(Library)]
    public static partial int sqlite3_db_status(nint db, int status, int* current, int* highest, int reset);

    [LibraryImport(Library)]
    public static partial int sqlite3_extended_errcode(nint db);

    [LibraryImport(Library)]
    public static partial byte* sqlite3_errmsg(nint db);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int sqlite3_get_autocommit(nint db);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial long sqlite3_changes64(nint db);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial long sqlite3_total_changes64(nint db);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial long sqlite3_last_insert_rowid(nint db);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int sqlite3_table_column_metadata(
        nint db, string schema, string table, string column, byte** type, byte** collation, int* notNull, int* primaryKey, int* autoIncrement);

    [LibraryImport(Library)]
    public static partial int sqlite3_prepare_v2(nint db, byte* sql, int length, nint* statement, byte** tail);

    [LibraryImport(Library)]
    public static partial int sqlite3_step(nint statement);

    [LibraryImport(Library)]
    public static partial int sqlite3_reset(nint statement);

    [LibraryImport(Library)]
    public static partial int sqlite3_clear_bindings(nint statement);

    [LibraryImport(Library)]
    public static partial int sqlite3_finalize(nint statement);

    [LibraryImport(Library)]
    public static partial int sqlite3_stmt_readonly(nint statement);

    [LibraryImport(Library)]
    public static partial int sqlite3_bind_parameter_count(nint statement);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int sqlite3_bind_null(nint statement, int number);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int sqlite3_bind_int64(nint statement, int number, long value);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int sqlite3_bind_double(nint statement, int number, double value);

    [LibraryImport(Library)]
    public static partial int sqlite3_bind_text(nint statement, int number, byte* text, int length, nint destructor);

    [LibraryImport(Library)]
    public static partial int sqlite3_bind_blob(nint statement, int number, byte* bytes, int length, nint destructor);

    [LibraryImport(Library)]
    public static partial int sqlite3_column_count(nint statement);

    [LibraryImport(Library)]
    public static partial byte* sqlite3_column_name(nint statement, int column);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial nint sqlite3_column_value(nint statement, int column);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial StorageClass sqlite3_value_type(nint value);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial long sqlite3_value_int64(nint value);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial double sqlite3_value_double(nint value);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial byte* sqlite3_value_text(nint value);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial byte* sqlite3_value_blob(nint value);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial int sqlite3_value_bytes(nint value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int sqlite3_create_function_v2(
        nint db,
        string name,
        int arguments,
        int flags,
        nint state,
        delegate* unmanaged<nint, int, nint*, void> call,
        delegate* unmanaged<nint, int, nint*, void> step,
        delegate* unmanaged<nint, void> final,
        nint destructor);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int sqlite3_create_collation(nint db, string name, int encoding, nint state, delegate* unmanaged<nint, int, byte*, int, byte*, int> compare);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial nint sqlite3_user_data(nint context);

    [LibraryImport(Library)]
    public static partial void* sqlite3_aggregate_context(nint context, int size);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial void sqlite3_result_null(nint context);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial void sqlite3_result_int64(nint context, long value);

    [LibraryImport(Library), SuppressGCTransition]
    public static partial void sqlite3_result_double(nint context, double value);

    [LibraryImport(Library)]
    public static partial void sqlite3_result_text(nint context, byte* text, int length, nint destructor);

    [LibraryImport(Library)]
    public static partial void sqlite3_result_blob(nint context, byte* bytes, int length, nint destructor);

    [LibraryImport(Library)]
    public static partial void sqlite3_result_error_code(nint context, int code);

    public static string Text(byte* text) => Marshal.PtrToStringUTF8((nint)text) ?? "";
}

/// <summary>How SQLite holds one value, whatever its column's type.</summary>
internal enum StorageClass
{
    Integer = 1,
    Real,
    Text,
    Blob,
    Null,
}

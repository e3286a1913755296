using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using static Portolan.Sqlite.Sqlite3;

namespace Portolan.Sqlite;

/// <summary>Where a value goes: the parameter of a statement with this number or, with none, the result of a function's call.</summary>
internal readonly unsafe struct Destination(nint pointer, int number = 0)
{
    public void Null()
    {
        if (number == 0)
        {
            sqlite3_result_null(pointer);
            return;
        }

        Check(sqlite3_bind_null(pointer, number));
    }

    public void Integer(long value)
    {
        if (number == 0)
        {
            sqlite3_result_int64(pointer, value);
            return;
        }

        Check(sqlite3_bind_int64(pointer, number, value));
    }

    public void Real(double value)
    {
        if (number == 0)
        {
            sqlite3_result_double(pointer, value);
            return;
        }

        Check(sqlite3_bind_double(pointer, number, value));
    }

    public void Text(ReadOnlySpan<byte> utf8)
    {
        fixed (byte* text = &Start(utf8))
        {
            if (number == 0)
            {
                sqlite3_result_text(pointer, text, utf8.Length, Transient);
                return;
            }

            Check(sqlite3_bind_text(pointer, number, text, utf8.Length, Transient));
        }
    }

    public void Blob(ReadOnlySpan<byte> value)
    {
        fixed (byte* bytes = &Start(value))
        {
            if (number == 0)
            {
                sqlite3_result_blob(pointer, bytes, value.Length, Transient);
                return;
            }

            Check(sqlite3_bind_blob(pointer, number, bytes, value.Length, Transient));
        }
    }

    // SQLite takes a null pointer for NULL, so an empty value needs an address too.
    private static ref byte Start(ReadOnlySpan<byte> bytes) => ref MemoryMarshal.GetReference(bytes.IsEmpty ? " "u8 : bytes);

    private static void Check(int code)
    {
        if (code != Ok)
        {
            throw new SqliteException("A value could not be bound.", code);
        }
    }
}

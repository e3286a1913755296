using System.Text;

namespace Portolan.Sql;

/// <summary>
/// The unread rows of a stream, set aside so that its connection is free for other work. Past a megabyte they go to a
/// temporary file that only this user can open, so memory stays flat.
/// </summary>
internal sealed class RowSpool(int width) : IRowSink, IDisposable
{
    private const int MaxBytesInMemory = 1 << 20;

    private BinaryWriter _writer = new(new MemoryStream(), Encoding.UTF8);
    private BinaryReader? _reader;
    private FileStream? _file;
    private long _left;

    public void Accept(ReadOnlySpan<Value> row)
    {
        try
        {
            foreach (ref readonly var value in row)
            {
                Write(value);
            }

            _left++;
            if (_file is null && _writer.BaseStream is MemoryStream { Length: > MaxBytesInMemory } memory)
            {
                memory.WriteTo(_file = CreateFile());
                _writer = new BinaryWriter(_file, Encoding.UTF8);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unavailable(error);
        }
    }

    /// <summary>Hands over up to <paramref name="count"/> rows, and says how many.</summary>
    public int Fetch(IRowSink sink, int count)
    {
        var (row, taken) = (new Value[width], 0);
        for (; taken < count && _left > 0; taken++, _left--)
        {
            try
            {
                _reader ??= Rewind();
                for (var i = 0; i < row.Length; i++)
                {
                    row[i] = Read(_reader);
                }
            }
            catch (IOException error)
            {
                throw Unavailable(error);
            }

            sink.Accept(row);
        }

        return taken;
    }

    public void Dispose()
    {
        try
        {
            _file?.Dispose();
        }
        catch (IOException)
        {
            // Rows that nobody will read need not reach a full disk.
        }
    }

    private static StoreUnavailableException Unavailable(Exception cause) =>
        new($"The rest of a stream could not be set aside in {Path.GetTempPath()}. Free space there, or finish the stream before writing.", cause);

    private static FileStream CreateFile()
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, Options = FileOptions.DeleteOnClose, BufferSize = 1 << 16 };
        var path = Path.Combine(Path.GetTempPath(), $"portolan-{Guid.NewGuid():N}.rows");
        if (OperatingSystem.IsWindows())
        {
            return new FileStream(path, options);
        }

        // With its name gone, the file cannot outlive a killed process.
        options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var file = new FileStream(path, options);
        File.Delete(path);
        return file;
    }

    private static Value Read(BinaryReader reader) => (ValueKind)reader.ReadByte() switch
    {
        ValueKind.Null => default,
        ValueKind.Text => Value.Of(reader.ReadString()),
        ValueKind.Binary => Value.Of(reader.ReadBytes(reader.Read7BitEncodedInt())),
        (ValueKind.Decimal or ValueKind.Guid) and var kind => new Value(kind, reader.ReadInt64(), reader.ReadInt64()),
        var kind => new Value(kind, reader.ReadInt64()),
    };

    private BinaryReader Rewind()
    {
        _writer.BaseStream.Position = 0;
        return new BinaryReader(_writer.BaseStream, Encoding.UTF8);
    }

    private void Write(in Value value)
    {
        _writer.Write((byte)value.Kind);
        switch (value.Kind)
        {
            case ValueKind.Null:
                break;
            case ValueKind.Text:
                _writer.Write(value.Text);
                break;
            case ValueKind.Binary:
                _writer.Write7BitEncodedInt(value.Binary.Length);
                _writer.Write(value.Binary);
                break;
            case ValueKind.Decimal or ValueKind.Guid:
                _writer.Write(value.Low);
                _writer.Write(value.High);
                break;
            default:
                _writer.Write(value.Low);
                break;
        }
    }
}

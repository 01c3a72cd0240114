using System.Runtime.InteropServices;

namespace Twin.Domain;

/// <summary>
/// The little-endian layout of the values inside stored blocks. A block opens with its own format number, so that a
/// later layout can still read it.
/// </summary>
internal static class BlockEncoding
{
    private const int LargestKept = 1 << 20, OnTheStack = 4096;

    /// <summary>Growing a new buffer for each block would allocate several times its size.</summary>
    [ThreadStatic]
    private static MemoryStream? spare;

    public static byte[] Encode(byte format, Action<BinaryWriter> write)
    {
        (MemoryStream stream, spare) = (spare ?? new MemoryStream(), null);
        using var writer = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        stream.SetLength(0);
        writer.Write(format);
        write(writer);
        spare = stream.Capacity <= LargestKept ? stream : null;
        return stream.ToArray();
    }

    /// <param name="read">Gets the reader and the block's format number.</param>
    /// <exception cref="InvalidDataException">The block is from a later release.</exception>
    public static T Decode<T>(byte[] block, byte newestFormat, Func<BinaryReader, byte, T> read)
    {
        using var reader = new BinaryReader(new MemoryStream(block, writable: false));
        byte format = reader.ReadByte();
        return format <= newestFormat
            ? read(reader, format)
            : throw new InvalidDataException($"a stored {typeof(T).Name} has format {format}; this release reads up to {newestFormat}");
    }

    public static void WriteArray<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write7BitEncodedInt(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    public static T[] ReadArray<T>(this BinaryReader reader)
        where T : unmanaged
    {
        T[] values = GC.AllocateUninitializedArray<T>(reader.Read7BitEncodedInt());
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        var items = new T[reader.Read7BitEncodedInt()];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    public static void WriteOptional<T>(this BinaryWriter writer, T? value, Action<T> write)
        where T : class
    {
        writer.Write(value is not null);
        if (value is not null)
        {
            write(value);
        }
    }

    public static T? ReadOptional<T>(this BinaryReader reader, Func<BinaryReader, T> read)
        where T : class => reader.ReadBoolean() ? read(reader) : null;

    public static void Write(this BinaryWriter writer, HalfHour time) => writer.Write(time.Index);

    public static HalfHour ReadHalfHour(this BinaryReader reader) => new(reader.ReadInt32());

    public static void WriteOptional(this BinaryWriter writer, HalfHour? time) => writer.Write(time?.Index ?? int.MinValue);

    public static HalfHour? ReadOptionalHalfHour(this BinaryReader reader) => reader.ReadInt32() is var index and not int.MinValue ? new HalfHour(index) : null;

    /// <summary>Null and empty text are stored alike.</summary>
    public static void WriteOptional(this BinaryWriter writer, string? text) => writer.Write(text ?? "");

    public static string? ReadOptionalString(this BinaryReader reader) => reader.ReadString() is { Length: > 0 } text ? text : null;

    public static void Write(this BinaryWriter writer, HalfHourRange range)
    {
        writer.Write(range.Start);
        writer.Write(range.End);
    }

    public static HalfHourRange ReadRange(this BinaryReader reader) => new(reader.ReadHalfHour(), reader.ReadHalfHour());

    public static void Write(this BinaryWriter writer, Series series)
    {
        writer.Write(series.Start);
        writer.WriteArray(series.Values);
    }

    public static Series ReadSeries(this BinaryReader reader) => new(reader.ReadHalfHour(), reader.ReadArray<double>());

    /// <summary>Writes seven significant digits, in half the space.</summary>
    public static void WriteCompact(this BinaryWriter writer, Series series)
    {
        Span<float> values = series.Length <= OnTheStack ? stackalloc float[series.Length] : new float[series.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (float)series.Values[i];
        }

        writer.Write(series.Start);
        writer.WriteArray<float>(values);
    }

    public static Series ReadCompactSeries(this BinaryReader reader)
    {
        (HalfHour start, double[] values) = (reader.ReadHalfHour(), GC.AllocateUninitializedArray<double>(reader.Read7BitEncodedInt()));
        Span<float> stored = values.Length <= OnTheStack ? stackalloc float[values.Length] : new float[values.Length];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(stored));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = stored[i];
        }

        return new Series(start, values);
    }
}

using System.IO.Compression;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>Opens a user's file, expanding gzip within the limits whatever the file is called.</summary>
internal static class InputFile
{
    /// <exception cref="InputException">The file is absent, unreadable or too large.</exception>
    public static Stream Open(string path)
    {
        FileStream file = OpenSeekable(path);
        bool gzip = file.ReadByte() == 0x1f && file.ReadByte() == 0x8b;
        file.Position = 0;
        return gzip ? new BoundedStream(new GZipStream(file, CompressionMode.Decompress), file.Length, path) : file;
    }

    /// <exception cref="FileException">The archive expands past the limits.</exception>
    public static void CheckExpansion(string path, long packedLength, double expandedLength)
    {
        if (expandedLength > Math.Min(Limits.Bytes, (packedLength * Limits.ExpansionRatio) + (16 << 20)))
        {
            throw new FileException($"{path}: the archive expands past the limit of {Limits.ExpansionRatio} times its size or {Limits.Bytes >> 30} GiB");
        }
    }

    /// <summary>Runs a library's reader, which may throw anything for a damaged file.</summary>
    public static T Guarded<T>(string path, string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is not InputException)
        {
            throw new FileException($"{path}: the file is damaged, cut off, or not {format}: {e.Message.ReplaceLineEndings(" ")}", e);
        }
    }

    /// <summary>Up to <paramref name="length"/> bytes from the start of the expanded file.</summary>
    public static byte[] Head(string path, int length)
    {
        using Stream stream = Open(path);
        var head = new byte[length];
        return head[..stream.ReadAtLeast(head, length, throwOnEndOfStream: false)];
    }

    /// <summary>The file as it is, for formats that keep their index at the end.</summary>
    public static FileStream OpenSeekable(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(Directory.Exists(path) ? $"{path} is a folder, not a file" : $"{path}: there is no such file");
        }

        if (new FileInfo(path).Length > Limits.Bytes)
        {
            throw new InputException($"{path}: the file is larger than the limit of {Limits.Bytes >> 30} GiB; split it");
        }

        try
        {
            // A spreadsheet keeps the file that it shows open for writing.
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
            if (file.CanSeek)
            {
                return file;
            }

            file.Dispose();
            throw new InputException($"{path} is a pipe or a device; save it as a file first");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the file cannot be read: {e.Message}", e);
        }
    }

    private sealed class BoundedStream(Stream inner, long packedLength, string path) : Stream
    {
        private long read;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => read; set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            int count;
            try
            {
                count = inner.Read(buffer);
            }
            catch (InvalidDataException e)
            {
                throw new FileException($"{path}: the archive is damaged or cut off", e);
            }

            CheckExpansion(path, packedLength, read += count);
            return count;
        }

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                inner.Dispose();
            }

            base.Dispose(disposing);
        }
    }
}

/// <summary>A fault of a whole file, which skipping a row cannot mend. The message already names the file.</summary>
internal sealed class FileException(string message, Exception? inner = null) : InputException(message, inner);

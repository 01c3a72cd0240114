using System.IO.Compression;
using System.Text;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>Writes a file whole or not at all, so that a failed run leaves an earlier result as it was.</summary>
internal static class OutputFile
{
    /// <summary>A name that ends in <c>.gz</c> is compressed.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Action<TextWriter> write)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path} is a folder; give the name of a file to write");
        }

        // A device such as /dev/stdout must be written to, not replaced.
        bool direct = Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);
        string draft = direct ? path : $"{path}.{Environment.ProcessId}.part";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using (Stream file = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.ReadWrite))
            using (Stream stream = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? new GZipStream(file, CompressionLevel.Fastest) : file)
            using (var text = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), 1 << 16))
            {
                write(text);
            }

            if (!direct)
            {
                File.Move(draft, path, overwrite: true);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: the file cannot be written: {e.Message}", e);
        }
        finally
        {
            if (!direct && File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }
}

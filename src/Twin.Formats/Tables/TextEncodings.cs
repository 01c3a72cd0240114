using System.Text;
using System.Text.Unicode;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>Finds the encoding of a text file.</summary>
internal static class TextEncodings
{
    private const int HeadLength = 1 << 20;

    static TextEncodings() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>A byte-order mark decides, then the user, then the content: UTF-16, UTF-8, or else Windows-1252.</summary>
    /// <exception cref="InputException">The named encoding is unknown, or the file is not text.</exception>
    public static Encoding Detect(string path, string? named)
    {
        byte[] head = InputFile.Head(path, HeadLength);
        return head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when named is not null => Named(named),
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when head.AsSpan().TrimEnd((byte)0).Contains((byte)0) => throw new FileException($"{path}: the file is not a text table"),
            _ when head.Length == HeadLength && Ascii.IsValid(head) => IsUtf8(path) ? Encoding.UTF8 : Encoding.GetEncoding(1252),
            _ => Utf8.IsValid(head.Length == HeadLength ? head.AsSpan(0, head.AsSpan().LastIndexOfAnyInRange((byte)0, (byte)127) + 1) : head)
                ? Encoding.UTF8
                : Encoding.GetEncoding(1252),
        };
    }

    public static StreamReader Open(string path, Encoding encoding) => new(InputFile.Open(path), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);

    /// <summary>Judges by the first bytes that are not ASCII, wherever they are.</summary>
    private static bool IsUtf8(string path)
    {
        using Stream stream = InputFile.Open(path);
        var buffer = new byte[(1 << 16) + 4];
        for (int count; (count = stream.Read(buffer, 0, buffer.Length - 4)) > 0;)
        {
            int first = buffer.AsSpan(0, count).IndexOfAnyExceptInRange((byte)0, (byte)127);
            if (first >= 0)
            {
                count += stream.ReadAtLeast(buffer.AsSpan(count, 4), 4, throwOnEndOfStream: false);
                return Rune.DecodeFromUtf8(buffer.AsSpan(first, count - first), out _, out _) == System.Buffers.OperationStatus.Done;
            }
        }

        return true;
    }

    private static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (ArgumentException e)
        {
            throw new FileException($"encoding {InputException.Quote(name)} is unknown; use a name such as utf-8, utf-16 or windows-1252", e);
        }
    }
}

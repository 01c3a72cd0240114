using System.Text;
using System.Text.Json;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>Reads JSON whole, from a user's file or a service's reply, so that one that is cut off gives nothing.</summary>
internal static class JsonFile
{
    private const int LargestCharacters = 256 << 20, HeadCharacters = 4000;

    private static readonly JsonDocumentOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = Limits.Nesting };

    /// <summary>Whether the file opens as JSON does.</summary>
    public static bool Recognises(string path)
    {
        if (InputFile.Head(path, 64).FirstOrDefault(b => b is > (byte)' ' and < 0x7f) is not ((byte)'{' or (byte)'['))
        {
            return false;
        }

        using StreamReader text = TextEncodings.Open(path, TextEncodings.Detect(path, named: null));
        var head = new char[HeadCharacters];
        return new string(head, 0, text.ReadBlock(head)).TrimStart().TrimStart('[', ' ', '\t', '\r', '\n') is ['{' or ']', ..];
    }

    /// <summary>The text of a file in any encoding.</summary>
    public static byte[] Utf8(string path)
    {
        using StreamReader text = TextEncodings.Open(path, TextEncodings.Detect(path, named: null));
        var whole = new StringBuilder();
        var part = new char[1 << 16];
        for (int count; (count = text.Read(part)) > 0;)
        {
            _ = whole.Append(part, 0, count).Length <= LargestCharacters ? whole : throw new FileException($"{path}: JSON may have at most {LargestCharacters >> 20} Mi characters; split it");
        }

        return Encoding.UTF8.GetBytes(whole.ToString());
    }

    /// <exception cref="FileException">Names the file and the cause.</exception>
    public static T Read<T>(string path, Func<JsonElement, T> read)
    {
        byte[] text = Utf8(path);
        try
        {
            return Read(text, read);
        }
        catch (InputException e)
        {
            throw new FileException($"{path}: {e.Message}", e);
        }
    }

    /// <exception cref="InputException">Names the cause. Of a text that is not JSON it quotes nothing.</exception>
    public static T Read<T>(ReadOnlyMemory<byte> utf8, Func<JsonElement, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(utf8.Span.StartsWith(Encoding.UTF8.Preamble) ? utf8[3..] : utf8, Lenient);
            return read(document.RootElement);
        }
        catch (JsonException e)
        {
            throw new InputException(utf8.IsEmpty ? "it is empty" : $"the JSON is cut off, nested too deeply or not valid at line {e.LineNumber + 1}, byte {e.BytePositionInLine + 1}", e);
        }
    }
}

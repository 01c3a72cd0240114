using System.Security.Cryptography;
using System.Text;

namespace Twin.Host;

/// <summary>Short marks that are the same in every process, to tell whether something has changed.</summary>
internal static class StableMarks
{
    public static string GetStableMark(this string text) => Encoding.UTF8.GetBytes(text).GetStableMark();

    public static string GetStableMark(this byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 12);
}

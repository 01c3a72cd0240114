using System.Security.Cryptography;
using Twin.Models;

namespace Twin.Host;

/// <summary>Keeps the newest fits of <c>twin need</c> in a folder. A file that is damaged, or cannot be written, only costs a new fit.</summary>
internal sealed class FitCache(string folder)
{
    private const int FitsKept = 30;
    private const string Extension = ".twinfit";

    public static string DefaultFolder => Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "twin", "need-fits");

    public (PartFit Fit, bool WasKept) GetOrFit(string fingerprint, Func<PartFit> fit)
    {
        string path = Path.Combine(folder, fingerprint + Extension);
        PartFit? kept = null;
        Try(() =>
        {
            if (File.Exists(path) && File.ReadAllBytes(path) is { Length: > SHA256.HashSizeInBytes } bytes && bytes.AsSpan().StartsWith(SHA256.HashData(bytes.AsSpan(SHA256.HashSizeInBytes))))
            {
                kept = PartFit.Unpack(bytes[SHA256.HashSizeInBytes..]);
                File.SetLastWriteTimeUtc(path, DateTime.UtcNow);
            }
        });
        if (kept is not null)
        {
            return (kept, true);
        }

        PartFit made = fit();
        Try(() =>
        {
            byte[] packed = made.Pack();
            DirectoryInfo held = Directory.CreateDirectory(folder);
            File.WriteAllBytes(path, [.. SHA256.HashData(packed), .. packed]);
            held.GetFiles($"*{Extension}").OrderByDescending(file => file.LastWriteTimeUtc).Skip(FitsKept).ToList().ForEach(file => file.Delete());
        });
        return (made, false);
    }

    private void Try(Action step)
    {
        try
        {
            step();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine($"Fits cannot be kept in {folder}: {e.Message} (--cache)");
        }
    }
}

using System.Security.Cryptography;
using Twin.Formats;

namespace Twin.Host;

/// <summary>The network and the mapping that lie in a twin's own folder. Each is imported at start when it has changed, so that edits made since through the API otherwise stand.</summary>
internal sealed class FolderFiles(TwinSettings settings, Settings stored, NetworkStore networks, SignalStore signals, Intake intake)
{
    public const string NetworkFile = "network.csv", SignalsFile = "signals.csv";

    private const string Setting = "folder-files";

    public static string[] In(TwinSettings settings) => settings.Folder is null ? [] : [.. new[] { NetworkFile, SignalsFile }.Select(settings.PathOf).Where(File.Exists)];

    /// <exception cref="InputException">A file is refused, and nothing is stored.</exception>
    public async Task ImportAsync()
    {
        Dictionary<string, string> seen = await stored.ReadAsync<Dictionary<string, string>>(Setting) ?? [];
        Dictionary<string, string> marks = In(settings).ToDictionary(path => Path.GetFileName(path), Mark);
        string[] changed = [.. marks.Where(file => seen.GetValueOrDefault(file.Key) != file.Value).Select(file => settings.PathOf(file.Key))];
        if (changed.Length > 0)
        {
            var log = new ReadLog();
            Import import = new ImportReader((await networks.CurrentAsync()).Network, await signals.MapAsync(), new ReadOptions(), log).Read(changed);
            TableOptions.Print(log);
            Console.Error.WriteLine(ImportReply.Summarise(import, await intake.AddAsync(import)));
            await stored.WriteAsync(Setting, marks);
        }
    }

    private static string Mark(string path)
    {
        using Stream file = InputFile.OpenSeekable(path);
        return Convert.ToHexString(SHA256.HashData(file));
    }
}

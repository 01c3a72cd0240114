using System.CommandLine;

namespace Twin.Host;

internal static class BackupCommands
{
    public static Command Backup()
    {
        Option<string> data = CommonOptions.Data(required: true);
        var output = new Option<string>("--out") { Description = "The file to write.", HelpName = "FILE", Required = true };
        var command = new Command("backup", "Write a stopped or a running twin, on either database, to one file. Its settings are not in it.") { data, output };
        command.SetAction(parsed =>
        {
            (Engine source, string file) = (new TwinSettings(parsed.GetRequiredValue(data)).StoredEngine(), parsed.GetRequiredValue(output));
            if (Path.GetFullPath(file).StartsWith(source.Name, StringComparison.OrdinalIgnoreCase) && Path.GetFullPath(file)[source.Name.Length..] is "" or "-wal" or "-shm")
            {
                throw new InputException($"{file} is the twin's own database; give another name");
            }

            DataFolder.Create(Path.GetDirectoryName(Path.GetFullPath(file)) ?? file);
            Backups.Write(source, file);
            Console.Error.WriteLine($"Backed up {source.Name} to {file}, {new FileInfo(file).Length / 1e6:N1} MB.");
        });
        return command;
    }

    public static Command Restore()
    {
        var file = new Argument<string>("FILE") { Description = "A backup." };
        Option<string> data = CommonOptions.Data(required: true);
        var command = new Command("restore", "Fill an empty twin from a backup. With PostgreSQL in its settings, this moves a twin there.") { file, data };
        command.SetAction(async (parsed, _) =>
        {
            (string backup, string folder) = (parsed.GetRequiredValue(file), parsed.GetRequiredValue(data));
            Engine target = File.Exists(backup) ? new TwinSettings(folder).Engine() : throw new InputException($"{backup}: there is no such file");
            using IDisposable folderLock = DataFolder.Lock(folder);
            Backups.Restore(backup, target, folder);
            using var database = new Database(target);
            await AuditTrail.RecordCommandAsync(database, $"restore {Path.GetFileName(backup)}");
            Console.Error.WriteLine($"Restored {backup} to {target.Name}.");
        });
        return command;
    }
}

using System.CommandLine;
using Twin.Models;

namespace Twin.Host;

internal enum Severity
{
    Ok,

    /// <summary>The twin runs, but less well than it could.</summary>
    Note,
    Fix,
}

internal sealed record Finding(Severity Severity, string Area, string Text);

internal static class DoctorCommand
{
    private const long LeastFreeBytes = 1L << 30;

    public static Command Create()
    {
        Option<string> data = CommonOptions.Data(required: true);
        var command = new Command("doctor", "Check the settings, the database, the mappings and the native libraries, and say what to fix. It calls no feed.") { data };
        command.SetAction(async (parsed, _) =>
        {
            List<Finding> findings = [];
            await ExamineAsync(parsed.GetRequiredValue(data), findings);
            findings.ForEach(finding => Console.WriteLine(MeterNumbers.Hidden($"{EnumNames.Of(finding.Severity),-5}{finding.Area,-11}{finding.Text}")));
            int faults = findings.Count(finding => finding.Severity == Severity.Fix);
            return faults == 0 ? 0 : throw new InputException($"{faults} {(faults == 1 ? "thing needs" : "things need")} fixing");
        });
        return command;
    }

    /// <summary>A fault that stops one area from being read ends the checks that depend on it.</summary>
    private static async Task ExamineAsync(string folder, List<Finding> findings)
    {
        string area = "folder";
        findings.Add(LightGbm.IsAvailable
            ? new(Severity.Ok, "libraries", "LightGBM loads")
            : new(Severity.Note, "libraries", "LightGBM cannot load, so forecasts and reserve are less sharp. It needs an x64 processor, and on Linux the package libgomp1."));
        try
        {
            long free = Directory.Exists(folder) ? new DriveInfo(Path.GetFullPath(folder)).AvailableFreeSpace : throw new InputException($"there is no folder {folder}; make one with twin init");
            findings.Add(new(free < LeastFreeBytes ? Severity.Fix : Severity.Ok, area, $"{free / 1e9:0.0} GB is free{(free < LeastFreeBytes ? "; make room" : "")}"));
            area = "settings";
            var settings = new TwinSettings(folder);
            findings.AddRange(settings.Unknown.Select(path => new Finding(Severity.Fix, area, $"{path} is not a setting; check its spelling")).DefaultIfEmpty(new(Severity.Ok, area, "they are valid")));
            area = "security";
            findings.AddRange(Certificates.Load(settings)?.ServerCertificate is not { NotAfter: var ends } ? []
                : [new Finding(ends < DateTime.Now ? Severity.Fix : ends < DateTime.Now.AddDays(14) ? Severity.Note : Severity.Ok, area, $"the certificate's last day is {ends:yyyy-MM-dd}")]);
            area = "database";
            using var database = new Database(settings.Engine());
            findings.Add(await database.CheckAsync() is { } damage ? new(Severity.Fix, area, $"it is damaged ({damage}); restore a backup") : new(Severity.Ok, area, $"{database.Engine.Name} opens, at format {Migrator.Format}"));
            findings.AddRange(settings.Security.Oidc.IsOn || (await new KeyStore(database).AllAsync()).Exists(key => key.WorksAt(TimeProvider.System.GetUtcNow())) ? [] : [new Finding(Severity.Fix, "keys", $"none works, so nobody can use the twin; run twin key add NAME --role admin --data {folder}")]);
            area = "network";
            findings.AddRange(await SourceChecks.RunAsync(settings, database));
        }
        catch (Exception e) when (e is InputException or DllNotFoundException or TypeInitializationException or StorageException)
        {
            findings.Add(new(Severity.Fix, area, e.GetBaseException() is DllNotFoundException ? "SQLite's native library cannot load; install Twin again" : e.Message));
        }
    }
}

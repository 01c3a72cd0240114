using System.Diagnostics;

namespace Twin.Tests;

/// <summary><c>deploy/cluster.sh</c> in a folder and on loopback ports of its own. Disposal stops what it started.</summary>
internal sealed class ClusterScript : IDisposable
{
    public ClusterScript()
    {
        TestEnvironment.Require(HasPostgres, "needs PostgreSQL's initdb and pg_ctl, on the path or in PG_BIN");
        (Folder, Port) = (new(), SparePorts.Block());
    }

    public TempFolder Folder { get; }

    public int Port { get; }

    /// <summary>Where the first silo listens for the others.</summary>
    public int FirstSiloPort => Port + 4;

    public Dictionary<string, string> Variables { get; init; } = [];

    private static bool HasPostgres => !OperatingSystem.IsWindows()
        && $"{Environment.GetEnvironmentVariable("PG_BIN")}:{Environment.GetEnvironmentVariable("PATH")}".Split(':')
            .Concat(Directory.Exists("/usr/lib/postgresql") ? Directory.GetDirectories("/usr/lib/postgresql").Select(version => $"{version}/bin") : [])
            .Any(folder => File.Exists(Path.Combine(folder, "initdb")));

    /// <returns>What it printed.</returns>
    public async Task<string> RunAsync(string command, params string[] arguments)
    {
        var start = new ProcessStartInfo("bash", [Path.Combine(TestEnvironment.RepositoryRoot, "deploy", "cluster.sh"), command, Folder.Path, .. arguments]) { RedirectStandardOutput = true, RedirectStandardError = true };
        Variables.Append(new("TWIN_PORT", $"{Port}")).ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        using Process script = Process.Start(start)!;
        string[] said = await Task.WhenAll(script.StandardOutput.ReadToEndAsync(), script.StandardError.ReadToEndAsync());
        await script.WaitForExitAsync();
        return script.ExitCode == 0 ? said[0].Trim() : throw new InvalidOperationException($"cluster.sh {command} failed: {said[1]}");
    }

    public void Dispose()
    {
        if (File.Exists(Folder["port"]))
        {
            Task.Run(() => RunAsync("stop")).GetAwaiter().GetResult();
        }

        foreach (string log in Directory.GetFiles(Folder.Path, "silo?.log"))
        {
            TestContext.Current.TestOutputHelper?.WriteLine($"{log}\n{string.Join('\n', File.ReadLines(log).Where(line => !line.StartsWith(' ')).TakeLast(40))}");
        }

        Folder.Dispose();
    }
}

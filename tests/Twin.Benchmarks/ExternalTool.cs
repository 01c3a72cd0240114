using System.ComponentModel;
using System.Diagnostics;

namespace Twin.Benchmarks;

internal static class ExternalTool
{
    /// <summary>The program's standard output; null if it is not installed or fails. Its own messages go to standard error.</summary>
    public static string? Run(string program, params string[] arguments)
    {
        try
        {
            using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}

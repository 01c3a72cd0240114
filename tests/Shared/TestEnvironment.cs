namespace Twin.Tests;

/// <summary>What a test needs from outside the repository. Without it the test skips, except in CI, where it fails.</summary>
internal static class TestEnvironment
{
    public static string RepositoryRoot { get; } = FindRoot();

    /// <summary>A file or folder of the real data that lies beside the repository.</summary>
    public static string Shared(string relativePath)
    {
        string path = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", relativePath));
        Require(Path.Exists(path), $"needs ../shared/{relativePath}");
        return path;
    }

    public static void Require(bool present, string what)
    {
        Assert.False(!present && Environment.GetEnvironmentVariable("CI") == "true", what);
        Assert.SkipUnless(present, what);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Twin.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("Twin.sln is not above the test assembly");
        }

        return folder.FullName;
    }
}

using Twin.Domain;

namespace Twin.Storage;

/// <summary>The folder in which a twin is stored.</summary>
internal static class DataFolder
{
    /// <exception cref="InputException">The folder cannot be made.</exception>
    /// <returns>The folder.</returns>
    public static string Create(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            return folder;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{InputException.Quote(folder)} cannot be used as the data folder: {e.Message}", e);
        }
    }

    /// <summary>Keeps other twins out of the folder until disposed. The system releases the lock if the process dies.</summary>
    /// <exception cref="InputException">Another twin has the folder.</exception>
    public static IDisposable Lock(string folder)
    {
        Create(folder);
        try
        {
            return new FileStream(Path.Combine(folder, "twin.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (UnauthorizedAccessException e)
        {
            throw new InputException($"{folder} cannot be written to: {e.Message}", e);
        }
        catch (IOException e)
        {
            throw new InputException($"{folder} is in use by a running twin; stop it, or import through it with --url", e);
        }
    }
}

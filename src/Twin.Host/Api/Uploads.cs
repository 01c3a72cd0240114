using Microsoft.AspNetCore.Http.Features;

namespace Twin.Host;

/// <summary>Files sent as multipart/form-data, or one as the body.</summary>
internal static class Uploads
{
    /// <param name="read">Given the files' paths, which last until it ends, and a way to take their folder out of a message.</param>
    public static async Task<T> ReadAsync<T>(HttpRequest request, Func<List<string>, Func<string, string>, Task<T>> read)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("twin-upload-");
        string Shown(string message) => message.Replace(folder.FullName + Path.DirectorySeparatorChar, "");
        try
        {
            return await read(await SaveAsync(request, folder), Shown);
        }
        catch (InputException e) when (e is not (StatusException or ConflictException))
        {
            throw new InputException(Shown(e.Message), e);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>The reader takes several passes over a file, so an upload is first saved.</summary>
    private static async Task<List<string>> SaveAsync(HttpRequest request, DirectoryInfo folder)
    {
        var tooLarge = new StatusException(StatusCodes.Status413PayloadTooLarge, $"the upload is over the limit of {ApiLimits.UploadBytes >> 20} MiB or {ApiLimits.FilesInAnUpload} files; use twin import");
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = ApiLimits.UploadBytes;
        try
        {
            (string Name, Func<Stream> Open)[] files = request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true
                ? [.. (await request.ReadFormAsync(new FormOptions { MultipartBodyLengthLimit = ApiLimits.UploadBytes })).Files.Select(file => (file.FileName, (Func<Stream>)file.OpenReadStream))]
                : [("upload", () => request.Body)];
            List<string> paths = [];
            foreach ((string name, Func<Stream> open) in files.Length > ApiLimits.FilesInAnUpload ? throw tooLarge : files)
            {
                // The user's name for the file is kept for messages, in a form that cannot leave the folder.
                string safe = string.Concat(name.TakeLast(100).Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' ? c : '_')).Trim('.');
                string path = Path.Combine(folder.FullName, safe.Length == 0 || File.Exists(Path.Combine(folder.FullName, safe)) ? $"file{paths.Count + 1}_{safe}" : safe);
                await using FileStream saved = File.Create(path);
                await open().CopyToAsync(saved);
                paths.Add(path);
            }

            return paths.Count > 0 ? paths : throw new InputException("the form has no file");
        }
        catch (BadHttpRequestException e) when (e.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw tooLarge;
        }
        catch (Exception e) when (e is InvalidDataException || (e is IOException and not BadHttpRequestException && e.Message.Contains("Unexpected end", StringComparison.Ordinal)))
        {
            throw new InputException($"the form cannot be read: {e.Message}", e);
        }
    }
}

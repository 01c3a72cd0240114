using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.OpenApi;
using Twin.Formats;

namespace Twin.Host;

/// <summary>Uploads, which go through the same reader as the commands.</summary>
internal static class ImportRoutes
{
    private static readonly ReadOption[] Options = [.. ReadOptions.ForTables, .. ReadOptions.ForMeasurements, .. ReadOptions.ForImports];

    public static void MapImportRoutes(this RouteGroupBuilder api) => api.MapPost("imports", UploadAsync)
        .RequireAuthorization(Permission.Administer)
        .WithTags("Measurements")
        .WithSummary("Import files, all or nothing: several as multipart/form-data, or one as the body. The options are those of `twin import`.")
        .AddOpenApiOperationTransformer((operation, _, _) =>
        {
            operation.Parameters = [.. Options.Select(option => new OpenApiParameter
            {
                Name = option.Name, In = ParameterLocation.Query, Description = option.Description, Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            })];
            operation.RequestBody = new OpenApiRequestBody
            {
                Content = new Dictionary<string, OpenApiMediaType> { ["application/octet-stream"] = new() { Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" } } },
            };
            return Task.CompletedTask;
        });

    /// <exception cref="InputException">A reading or a sample is at or after <paramref name="latest"/>.</exception>
    public static void CheckNotAhead(Import import, HalfHour latest)
    {
        string? ahead = import.Readings.Where(node => node.Value.Mw.Range.End > latest).Select(node => node.Key)
            .Concat(import.Samples.Where(signal => signal.Value.Any(sample => sample.HalfHour >= latest)).Select(signal => signal.Key))
            .Concat(import.Flex.Meters.Where(unit => unit.Value.Range.End > latest).Select(unit => unit.Key)).FirstOrDefault();
        if (ahead is not null)
        {
            throw new InputException($"'{ahead}' has values more than {ApiLimits.DaysAhead} days in the future; check the dates and --date-order");
        }
    }

    private static async Task<Ok<ImportReply>> UploadAsync(HttpRequest request, NetworkStore networks, SignalStore signals, UnitStore units, Intake intake, TwinClock clock, TimeProvider realTime)
    {
        if (request.Query.Keys.Except(Options.Select(option => option.Name), StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            throw new InputException($"{InputException.Quote(unknown)} is not an option; they are {string.Join(", ", Options.Select(option => option.Name))}");
        }

        ReadOptions options = ReadOptions.From(Options, option => request.Query[option.Name].FirstOrDefault());
        DirectoryInfo folder = Directory.CreateTempSubdirectory("twin-upload-");
        string Shown(string message) => message.Replace(folder.FullName + Path.DirectorySeparatorChar, "");
        try
        {
            List<string> paths = await SaveAsync(request, folder);
            var log = new ReadLog();
            var reader = new ImportReader((await networks.CurrentAsync()).Network, await signals.MapAsync(), options, log) { KnownUnits = await units.IdsAsync() };
            Import import = await Task.Factory.StartNew(() => reader.Read(paths), TaskCreationOptions.LongRunning);
            CheckNotAhead(import, ApiLimits.LatestTime(clock, realTime));
            IngestCounts counts = await intake.AddAsync(import);
            return TypedResults.Ok(new ImportReply(
                ImportReply.Summarise(import, counts), import.Nodes.Count, ReadingsReply.From(counts, []), log.Notes, log.SkippedCount, [.. log.SkippedRows.Select(Shown)]));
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

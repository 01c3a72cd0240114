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
        return await Uploads.ReadAsync(request, async (paths, shown) =>
        {
            var log = new ReadLog();
            var reader = new ImportReader((await networks.CurrentAsync()).Network, await signals.MapAsync(), options, log) { KnownUnits = await units.IdsAsync() };
            Import import = await Task.Factory.StartNew(() => reader.Read(paths), TaskCreationOptions.LongRunning);
            CheckNotAhead(import, ApiLimits.LatestTime(clock, realTime));
            IngestCounts counts = await intake.AddAsync(import);
            return TypedResults.Ok(new ImportReply(
                ImportReply.Summarise(import, counts), import.Nodes.Count, ReadingsReply.From(counts, []), log.Notes, log.SkippedCount, [.. log.SkippedRows.Select(shown)]));
        });
    }
}

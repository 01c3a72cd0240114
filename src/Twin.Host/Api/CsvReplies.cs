using System.Text.Json;
using Microsoft.OpenApi;
using Twin.Formats;

namespace Twin.Host;

/// <summary>A reply whose rows can be sent as a table.</summary>
internal interface ITabular
{
    IEnumerable<object> Rows { get; }
}

/// <summary>Sends any series as CSV, with the same fields as its JSON, when the request has <c>format=csv</c>.</summary>
internal static class CsvReplies
{
    public static RouteHandlerBuilder OffersCsv(this RouteHandlerBuilder route) => route
        .AddOpenApiOperationTransformer((operation, _, _) =>
        {
            (operation.Parameters ??= []).Add(new OpenApiParameter
            {
                Name = "format",
                In = ParameterLocation.Query,
                Description = "json, or csv for a file that is safe to open in a spreadsheet.",
                Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            });
            return Task.CompletedTask;
        })
        .AddEndpointFilter(async (context, next) =>
        {
            HttpRequest request = context.HttpContext.Request;
            string format = request.Query["format"].FirstOrDefault() ?? "json";
            object? result = format is "json" or "csv" ? await next(context) : throw new InputException($"format {InputException.Quote(format)} is not json or csv");
            return format == "csv" && ((result as INestedHttpResult)?.Result ?? result) is IValueHttpResult { Value: ITabular table }
                ? TypedResults.File(ToCsv(table), "text/csv; charset=utf-8", $"{SubstationNames.Slug(request.Path.Value![TwinApi.Root.Length..].Replace("/nodes/", ""))}.csv")
                : result;
        });

    private static byte[] ToCsv(ITabular table)
    {
        using var bytes = new MemoryStream();
        using var text = new StreamWriter(bytes);
        Write(text, table.Rows);
        text.Flush();
        return bytes.ToArray();
    }

    public static void Write(TextWriter text, IEnumerable<object> rows)
    {
        var csv = new CsvWriter(text);
        foreach ((int index, object row) in rows.Index())
        {
            JsonProperty[] cells = [.. Cells(JsonSerializer.SerializeToElement(row, JsonSerializerOptions.Web))];
            if (index == 0)
            {
                csv.Header(cells.Select(cell => JsonNamingPolicy.SnakeCaseLower.ConvertName(cell.Name).Replace("_in20_", "_in_20_")));
            }

            Array.ForEach(cells, cell => Write(csv, cell.Value));
            csv.EndRow();
        }
    }

    private static IEnumerable<JsonProperty> Cells(JsonElement row) =>
        row.EnumerateObject().SelectMany(field => field.Value.ValueKind == JsonValueKind.Object ? Cells(field.Value) : [field]);

    private static CsvWriter Write(CsvWriter csv, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Number => csv.Number(value.GetDouble()),
        JsonValueKind.Array => csv.Text(string.Join('+', value.EnumerateArray())),
        _ => csv.Text(value.ToString()),
    };
}

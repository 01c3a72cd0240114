using Microsoft.OpenApi;
using Scalar.AspNetCore;

namespace Twin.Host;

/// <summary>The HTTP API, its description and its reference page.</summary>
internal static class TwinApi
{
    public const string Root = "/api/v1";
    public const string ReferencePath = "/reference";

    public static IServiceCollection AddTwinApi(this IServiceCollection services) => services
        .AddProblemDetails()
        .AddSingleton<ScenarioAccess>()
        .AddSingleton<LatestForecasts>()
        .Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true)
        .ConfigureHttpJsonOptions(options =>
        {
            options.SerializerOptions.MaxDepth = ApiLimits.JsonDepth;
            options.SerializerOptions.NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.Strict;
        })
        .AddOpenApi(options => options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info.Title = "Twin";
            document.Info.Description = "Times are UTC half-hours, stamped at the start. Power is mean MW. net = underlying demand - generation. A missing value is null.";
            document.Components ??= new OpenApiComponents();
            document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
            {
                [ApiKeyHandler.SchemeName] = new OpenApiSecurityScheme { Type = SecuritySchemeType.ApiKey, In = ParameterLocation.Header, Name = ApiKeyHandler.Header },
            };
            document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(ApiKeyHandler.SchemeName, document)] = [] }];
            return Task.CompletedTask;
        }));

    public static void MapTwinApi(this WebApplication app)
    {
        app.MapHealthRoutes();
        app.MapOpenApi();
        app.MapScalarApiReference(ReferencePath, options => options
            .WithTitle("Twin API").WithOperationTitleSource(OperationTitleSource.Path).DisableDefaultFonts().DisableTelemetry().DisableAgent().DisableMcp().HideDeveloperTools());

        RouteGroupBuilder anyKey = app.MapGroup(Root).RequireAuthorization(Permission.Connect)
            .ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status401Unauthorized);
        anyKey.MapGet("status", (TwinStatusSource status) => status.ReadAsync()).WithTags("Twin").WithSummary("The clock, the last forecast run, and whether the data is simulated.");
        anyKey.MapVirtualEsRoutes();
        anyKey.MapUnitRoutes();
        anyKey.MapEventRoutes();
        anyKey.MapProviderRoutes();

        RouteGroupBuilder api = anyKey.MapGroup("").RequireAuthorization(Permission.Read);
        api.MapNetworkRoutes();
        api.MapMeasurementRoutes();
        api.MapSignalRoutes();
        api.MapImportRoutes();
        api.MapQualityRoutes();
        api.MapTrueDemandRoutes();
        api.MapForecastRoutes();
        api.MapAccuracyRoutes();
        api.MapScenarioRoutes();
        api.MapConstraintRoutes();
        api.MapRemedyRoutes();
        api.MapMoveRoutes();
        api.MapNeedRoutes();
        api.MapReserveRoutes();
        api.MapSystemRoutes();
        api.MapFeedRoutes();
        api.MapAccessRoutes();
        api.MapMapRoutes();
    }
}

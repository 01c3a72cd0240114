using System.Threading.RateLimiting;

namespace Twin.Host;

/// <summary>How fast each key, and each address without one, may call this host.</summary>
internal sealed class RateLimits(SecuritySettings settings) : IDisposable
{
    private readonly PartitionedRateLimiter<(string Who, bool HasKey)> limiter = PartitionedRateLimiter.Create<(string Who, bool HasKey), (string, bool)>(caller =>
        RateLimitPartition.GetTokenBucketLimiter(caller, _ => new TokenBucketRateLimiterOptions
        {
            TokensPerPeriod = caller.HasKey ? settings.RequestsPerSecond : settings.KeylessRequestsPerSecond,
            TokenLimit = caller.HasKey ? 2 * settings.RequestsPerSecond : 20 * settings.KeylessRequestsPerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        }));

    /// <summary>Goes after authentication. The probes of liveness and readiness cost nothing and are never refused.</summary>
    public static Task LimitAsync(HttpContext context, RequestDelegate next)
    {
        if (context.Request.Path.Value is "/health/live" or "/health/ready"
            || context.RequestServices.GetRequiredService<RateLimits>().Refusal(context.User.Identity?.Name, context.Connection.RemoteIpAddress?.ToString()) is not { } refusal)
        {
            return next(context);
        }

        context.Response.Headers.RetryAfter = "1";
        return Problems.WriteAsync(context, StatusCodes.Status429TooManyRequests, refusal);
    }

    /// <returns>Null where the call may go ahead.</returns>
    public string? Refusal(string? holder, string? address)
    {
        using RateLimitLease lease = limiter.AttemptAcquire((holder ?? address ?? "", holder is not null));
        return lease.IsAcquired ? null
            : holder is null ? $"requests without a working key are over the limit of {settings.KeylessRequestsPerSecond:N0} a second"
            : $"the key is over the limit of {settings.RequestsPerSecond:N0} requests a second";
    }

    public void Dispose() => limiter.Dispose();
}

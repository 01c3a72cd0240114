namespace Twin.Host;

/// <summary>The sizes past which a request is refused.</summary>
internal static class ApiLimits
{
    public const int BodyBytes = 32 << 20;
    public const int JsonDepth = 64;
    public const int ItemsInARequest = 250_000;

    /// <summary>The half-hours from first to last, summed over a request's series. They are laid out in memory, gaps included.</summary>
    public const int SpanInARequest = 20_000_000;

    public const int DaysInAQuery = 4 * 366;
    public const int NodesInAPage = 10_000;

    /// <summary>A reading further than this ahead of both the twin's clock and the real one has a mistyped date.</summary>
    public const int DaysAhead = 10;

    public const int SubscriptionsOfAClient = 1000;
    public const int HubMessageBytes = 1 << 20;
    public const int UploadBytes = 256 << 20;
    public const int FilesInAnUpload = 64;

    public static HalfHour LatestTime(TwinClock clock, TimeProvider realTime) => HalfHour.Max(clock.Current, HalfHour.Containing(realTime.GetUtcNow())).PlusDays(DaysAhead);

    public static void CheckSpan(IEnumerable<IEnumerable<HalfHour>> series)
    {
        if (series.Sum(times => (long)(times.Max() - times.Min())) > SpanInARequest)
        {
            throw new StatusException(
                StatusCodes.Status413PayloadTooLarge, $"the series in this request span over {SpanInARequest:N0} half-hours in all; send times that are far apart separately");
        }
    }
}

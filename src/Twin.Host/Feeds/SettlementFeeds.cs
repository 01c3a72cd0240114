namespace Twin.Host;

/// <summary>Which signals are settlement's.</summary>
internal static class SettlementFeeds
{
    public const string SitePrefix = "site:";

    /// <summary>Estimates give way to actual values over some days, so this much is read again each day.</summary>
    public static readonly TimeSpan Reread = TimeSpan.FromDays(7);

    /// <summary>Settlement is two days behind when all is well.</summary>
    public static readonly TimeSpan StaleAfter = TimeSpan.FromDays(5);

    public static string? SiteOf(Signal signal) => signal.Id.StartsWith(SitePrefix, StringComparison.Ordinal) ? signal.Id[SitePrefix.Length..] : null;

    /// <summary>The signals that the settings' sites stand for.</summary>
    public static IEnumerable<Signal> Listed(SettlementSettings settings) => settings.Sites.Select(site => new Signal(Node.CheckId("site", $"{SitePrefix}{site.Value}"), site.Key, Unit.Parse("kWh")));

    public static bool IsMeter(Signal signal) => signal.Id.Split(':')[0] is { Length: 13 } number && number.All(char.IsAsciiDigit);

    /// <returns>The end of the newest half-hour.</returns>
    /// <exception cref="InputException">A half-hour is still to come, so its date is wrong.</exception>
    public static DateTimeOffset? Newest(IEnumerable<SignalSample> samples, DateTimeOffset now) => samples.Max(sample => (DateTimeOffset?)(sample.HalfHour + 1).Start) is var newest && newest > now.AddDays(ApiLimits.DaysAhead)
        ? throw new InputException($"it has values for {newest:yyyy-MM-dd}, which is still to come") : newest;
}

namespace Twin.Host;

/// <summary>What the commands and the routes for keys both check.</summary>
internal static class KeyRules
{
    public const double DefaultGraceHours = 24;

    public static KeyHolder Holder(string name, Role role, string? provider) => new(
        name, EnumNames.Of(role), role == Role.Provider ? Node.CheckId("provider", provider ?? name) : provider is null ? null : throw new InputException("a provider goes only with the role provider"));

    /// <param name="text">A time, or a number of days with a d after it.</param>
    public static DateTimeOffset? Expiry(string? text, DateTimeOffset now) =>
        (text is null ? (DateTimeOffset?)null : text is [.. var number, 'd'] && ushort.TryParse(number, out ushort days) ? now.AddDays(days) : IsoTime.Parse(text)) is var expires && expires <= now
            ? throw new InputException($"the expiry {InputException.Quote(text)} is not in the future") : expires;

    public static TimeSpan Grace(double hours) => hours is >= 0 and <= 24 * 90 ? TimeSpan.FromHours(hours) : throw new InputException($"the grace must be 0 to 2,160 hours, not {hours}");

    public static StatusException Unknown(string name) => StatusException.NotFound($"there is no key {InputException.Quote(name)} that has not been revoked");
}

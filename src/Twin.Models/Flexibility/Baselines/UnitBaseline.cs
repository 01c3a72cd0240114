namespace Twin.Models;

/// <summary>What a unit would use without an event.</summary>
/// <param name="Kwh">Empty where the unit is set aside. A day after the first is missing where its method lacks like days.</param>
/// <param name="SetAside">Null, or "code: plain words". The codes are too-little-history, silent, stuck and mostly-missing.</param>
internal sealed record UnitBaseline(Series Kwh, string? SetAside)
{
    public static UnitBaseline Without(string reason) => new(Series.Empty, reason);

    public static UnitBaseline TooLittleHistory(string words) => Without($"too-little-history: {words}");
}

/// <summary>A baseline in a householder's words.</summary>
/// <param name="Parts">Added in order, they give the baseline exactly. There are none for a unit that is set aside.</param>
internal sealed record BaselineExplanation(string Summary, IReadOnlyList<BaselinePart> Parts);

internal sealed record BaselinePart(string Name, string Meaning, Series Kwh);

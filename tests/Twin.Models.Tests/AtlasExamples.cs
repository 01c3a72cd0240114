namespace Twin.Models.Tests;

/// <summary>A primary whose every day runs from 8 to 12 MW, with a mean of 10 and a standard deviation of √2.</summary>
internal static class AtlasExamples
{
    /// <summary>A Monday, with no clock change in the next twelve weeks.</summary>
    public static readonly HalfHour Monday = HalfHour.StartOf(new DateOnly(2024, 1, 1));

    public static double Usual(int index) => 10 - (2 * double.CosPi(index % 48 / 24.0));

    /// <param name="alter">From a half-hour's index and its usual value.</param>
    public static Series Weeks(int weeks, Func<int, double, double> alter) =>
        new(Monday, [.. Enumerable.Range(0, weeks * HalfHour.PerWeek).Select(i => alter(i, Usual(i)))]);

    public static AtlasSettings Only(params AtlasStage[] stages) => new() { Off = Enum.GetValues<AtlasStage>().Except(stages).ToHashSet() };

    public static AtlasResult Clean(Series raw, AtlasSettings? settings = null) =>
        Atlas.Clean(raw, LocalCalendar.England, settings ?? AtlasSettings.For(SubstationLevel.Primary, raw));

    public static void AssertValue(double mw, AtlasChange changes, AtlasResult result, int index)
    {
        Assert.Equal(mw, result.Mw.Values[index], 1e-9);
        Assert.Equal(changes, result.Changes[index]);
    }
}

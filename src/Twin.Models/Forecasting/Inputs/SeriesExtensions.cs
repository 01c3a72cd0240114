namespace Twin.Models;

internal static class SeriesExtensions
{
    /// <summary>The value at the time or, outside the series, at the same time of its nearest day.</summary>
    public static double NearestDay(this Series series, HalfHour time)
    {
        HalfHourRange range = series.Range;
        return series[
            time >= range.End ? time.PlusDays(-1 - ((time - range.End) / HalfHour.PerDay))
            : time < range.Start ? time.PlusDays(1 + ((range.Start - time - 1) / HalfHour.PerDay))
            : time];
    }

    public static HalfHour? LastKnown(this Series series) => series.KnownRange() is { IsEmpty: false } known ? known.End - 1 : null;

    /// <summary>The values before the time, from the first known to the last.</summary>
    public static Series KnownBefore(this Series series, HalfHour end)
    {
        Series before = series.Within(new(series.Start, end));
        return before.Within(before.KnownRange());
    }
}

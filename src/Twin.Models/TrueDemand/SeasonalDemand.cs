namespace Twin.Models;

internal sealed record Extreme(HalfHour Time, double Mw);

/// <param name="Peak">The earliest, where several are equal. Null without values, when the mean is NaN.</param>
/// <param name="TypicalWorkday">The mean of each of the 48 local half-hours; NaN where unknown.</param>
/// <param name="TypicalRestDay">The same for weekends and holidays.</param>
internal sealed record DemandFigures(Extreme? Peak, Extreme? Minimum, double MeanMw, double[] TypicalWorkday, double[] TypicalRestDay);

/// <param name="Range">The whole season, whatever part of it has data.</param>
/// <param name="Coverage">The share of the season's half-hours with a measured value.</param>
internal sealed record SeasonSummary(string Name, HalfHourRange Range, double Coverage, DemandFigures Measured, DemandFigures Latent, DemandFigures True);

/// <summary>Measured, latent and true demand by local meteorological season.</summary>
internal static class SeasonalDemand
{
    private const int SeasonMonths = 3;

    /// <summary>In order of time, without the seasons that have no measured value.</summary>
    /// <param name="latent">Counted only where demand was measured, so that the figures compare. Empty is no generation; a gap is unknown.</param>
    public static IReadOnlyList<SeasonSummary> Summarise(Series measured, Series latent, LocalCalendar calendar)
    {
        HalfHourRange known = measured.KnownRange();
        if (known.IsEmpty)
        {
            return [];
        }

        double LatentAt(HalfHour time) => latent.Length == 0 ? 0 : latent[time];
        List<SeasonSummary> seasons = [];
        DateOnly date = calendar.ToLocal(known.Start).Date;
        DateOnly first = new DateOnly(date.Year, date.Month, 1).AddMonths(-(date.Month % SeasonMonths));
        for (; calendar.Day(first).Start < known.End; first = first.AddMonths(SeasonMonths))
        {
            var range = new HalfHourRange(calendar.Day(first).Start, calendar.Day(first.AddMonths(SeasonMonths)).Start);
            Moment[] moments = [.. range.Intersect(known).Times.Where(time => !double.IsNaN(measured[time])).Select(time => Place(time, calendar))];
            if (moments.Length > 0)
            {
                seasons.Add(new SeasonSummary(
                    NameOf(first),
                    range,
                    (double)moments.Length / range.Length,
                    Figures(moments, time => measured[time]),
                    Figures(moments, LatentAt),
                    Figures(moments, time => measured[time] + LatentAt(time))));
            }
        }

        return seasons;
    }

    private static string NameOf(DateOnly first) => first.Month switch
    {
        3 => $"Spring {first.Year}",
        6 => $"Summer {first.Year}",
        9 => $"Autumn {first.Year}",
        _ => $"Winter {first.Year}/{(first.Year + 1) % 100:00}",
    };

    private static Moment Place(HalfHour time, LocalCalendar calendar)
    {
        LocalHalfHour local = calendar.ToLocal(time);
        return new Moment(time, local.OfDay, calendar.IsRestDay(local.Date));
    }

    private static DemandFigures Figures(Moment[] moments, Func<HalfHour, double> mwAt)
    {
        Extreme? peak = null, minimum = null;
        double[] sums = new double[2 * HalfHour.PerDay], counts = new double[2 * HalfHour.PerDay];
        foreach ((HalfHour time, int ofDay, bool isRestDay) in moments)
        {
            double mw = mwAt(time);
            if (!double.IsNaN(mw))
            {
                peak = peak is null || mw > peak.Mw ? new Extreme(time, mw) : peak;
                minimum = minimum is null || mw < minimum.Mw ? new Extreme(time, mw) : minimum;
                int slot = ofDay + (isRestDay ? HalfHour.PerDay : 0);
                sums[slot] += mw;
                counts[slot]++;
            }
        }

        double[] means = [.. sums.Zip(counts, (sum, count) => sum / count)];
        return new DemandFigures(peak, minimum, sums.Sum() / counts.Sum(), means[..HalfHour.PerDay], means[HalfHour.PerDay..]);
    }

    private readonly record struct Moment(HalfHour Time, int OfDay, bool IsRestDay);
}

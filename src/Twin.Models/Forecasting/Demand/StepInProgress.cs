namespace Twin.Models;

/// <summary>
/// Switched load that has not gone back. Flagged readings teach the models nothing, but the network really is carrying it,
/// so the best forecast expects it to last as long again as it has so far.
/// </summary>
internal static class StepInProgress
{
    private const int Shortest = 4, LongestSilence = 4;

    /// <summary>It may end sooner or later than that, so the bands widen by this share of it throughout.</summary>
    private const double Doubt = 0.4;

    /// <param name="observed">With the step taken out.</param>
    /// <param name="readings">As they were sent.</param>
    public static OwnForecast CarryForward(OwnForecast forecast, Observations observed, Series readings)
    {
        bool IsSwitched(HalfHour time) => observed[time] is { Fault: Fault.Step or Fault.Transfer } point && point.Has(Quality.Repaired);
        HalfHour end = readings.KnownBefore(forecast.Issued).Range.End, start = end;
        while (start > readings.Start && (IsSwitched(start - 1) || (start < end && observed[start - 1].Fault != Fault.None)))
        {
            start--;
        }

        Series lastDay = Series.From(new HalfHourRange(end.PlusDays(-1), end), time => time >= start && IsSwitched(time) ? readings[time] - observed[time].Net : double.NaN);
        if (end < forecast.Issued - LongestSilence || lastDay.CountKnown() < Shortest)
        {
            return forecast;
        }

        double mean = Sample.Known(lastDay.Values).Average();
        double Step(HalfHour time) => lastDay.NearestDay(time) is var mw and not double.NaN ? mw : mean;
        UncertainCurve best = forecast[ForecastModel.Best];
        Series carried = Series.From(best.Mw.Range, time => best.Mw[time] + (time - end < end - start ? Step(time) : 0));
        return forecast.WithBest(best with { Mw = carried, Errors = best.Errors.WidenedBy(time => Doubt * Step(time)) }, Fallbacks.Switched(mean, start));
    }
}

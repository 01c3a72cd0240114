namespace Twin.Models;

/// <summary>
/// The features of one case's half-hours. A change is modelled as a share of <see cref="Scale"/>, so that every feature
/// acts in proportion to the summed baseline. Each direction has its own columns, signed so that a response is positive.
/// </summary>
internal sealed class ResponseFeatures
{
    public const int Count = Shared + (2 * PerDirection), SpreadCount = 6 + TimesOfDay;

    /// <summary>How long before an event homes are taken to prepare for it.</summary>
    public const int LeadHalfHours = 6;

    private const int Shared = 2, TimesOfDay = 4, PerDirection = 26;

    // Gives a scale to homes whose baseline is nil, such as idle chargers.
    private const double LeastKwhAHome = 0.005;

    private readonly ResponseCase asked;
    private readonly LocalCalendar calendar;
    private readonly double usualTemperature, meanKwh, eventKwh, rootPrice, notice, duration;
    private readonly int startTime;

    /// <param name="usualTemperature">Stands in for a missing one.</param>
    public ResponseFeatures(ResponseCase asked, LocalCalendar calendar, double usualTemperature)
    {
        (this.asked, this.calendar, this.usualTemperature, EventTerms terms) = (asked, calendar, usualTemperature, asked.Terms);
        Range = ResponseCase.RangeOf(terms, calendar);
        meanKwh = Sample.MeanAbsolute(asked.BaselineKwh.Within(Range).Values);
        eventKwh = Sample.MeanAbsolute(asked.BaselineKwh.Within(terms.Window).Values) is var mean and not double.NaN ? mean : meanKwh;
        (rootPrice, notice, duration) = (Math.Sqrt(terms.PriceGbpKwh), Math.Log((1 + terms.NoticeHours) / 12) / 2, Math.Log(terms.Hours / 3));
        startTime = TimeOfDay(calendar.ToLocal(terms.Window.Start));
    }

    public HalfHourRange Range { get; }

    /// <summary>The priors of the median, in the order of <see cref="Fill"/>.</summary>
    /// <param name="noise">The typical error of a baseline.</param>
    /// <param name="effect">Roughly how large each direction's response is. What shapes a response is taken to be in proportion to it.</param>
    public static CoefficientPrior[] Priors(double noise, Func<Direction, double> effect)
    {
        static IEnumerable<CoefficientPrior> For(double size)
        {
            IEnumerable<CoefficientPrior> Each(int count, double share) => Enumerable.Repeat(new CoefficientPrior(share * size), count);
            return
            [
                new(100 * size), new(size), new(2 * size, NeverNegative: true), new(size, NeverNegative: true),
                .. Each(2, 0.3), .. Each(TimesOfDay, 0.2), .. Each(TimesOfDay, 0.4), .. Each(4, 0.25), .. Each(2, 0.1),
                .. Each(4, 0.7), .. Each(2, 0.3),
            ];
        }

        return [new(noise / 4), new(noise / 4), .. For(effect(Direction.Down)), .. For(effect(Direction.Up))];
    }

    /// <summary>In kWh: midway between the size of the half-hour's baseline and that of the days'. NaN where the baseline is.</summary>
    public double Scale(HalfHour time) => Math.Max((Math.Abs(asked.BaselineKwh[time]) + meanKwh) / 2, LeastKwhAHome * Math.Max(1, asked.Homes));

    /// <summary>The features of the median.</summary>
    public void Fill(HalfHour time, Span<double> row)
    {
        row.Clear();
        (EventTerms terms, double busy) = (asked.Terms, Busy(time));
        (row[0], row[1]) = (1, busy);
        Span<double> own = row.Slice(Shared + (terms.Direction == Direction.Up ? PerDirection : 0), PerDirection);
        (int since, int after, double moved) = (time - terms.Window.Start, time - terms.Window.End, Math.Min(4, eventKwh / Scale(time)));
        if (terms.Window.Contains(time))
        {
            LocalHalfHour local = calendar.ToLocal(time);
            double temperature = asked.TemperatureC[time] is var known and not double.NaN ? known : usualTemperature;
            (double sin, double cos) = double.SinCosPi(2 * Seasons.ShareOfYear(time));
            bool resting = calendar.IsRestDay(local.Date);
            (own[0], own[1], own[2], own[3], own[4], own[5]) = (1, busy, rootPrice, terms.PriceGbpKwh, notice, duration);
            own[6 + startTime] = own[10 + TimeOfDay(local)] = 1;
            (own[14], own[15]) = ((2 * (since + 0.5) / terms.Window.Length) - 1, since == 0 ? 1 : 0);
            (own[16], own[17], own[18], own[19]) = ((temperature - usualTemperature) / 10, resting ? 1 : 0, sin, cos);
        }
        else if (after is >= 0 and < ResponseCase.ReboundHalfHours)
        {
            double sharp = moved * Math.Pow(3, -after), fading = moved * Math.Pow(1 - ((double)after / ResponseCase.ReboundHalfHours), 2);
            (own[20], own[21], own[22], own[23], own[24]) = (sharp, sharp * rootPrice, fading, fading * rootPrice, fading * duration);
        }
        else if (since is < 0 and >= -LeadHalfHours && time >= terms.Announced)
        {
            own[25] = moved * Math.Pow(1 + ((since + 1.0) / LeadHalfHours), 2);
        }

        foreach (ref double value in own)
        {
            value = value == 0 ? 0 : value * (int)terms.Direction;
        }
    }

    /// <summary>The features of the distance from the median to the outer quantiles.</summary>
    /// <param name="response">The size of the median, in typical errors.</param>
    public void FillSpread(HalfHour time, double response, Span<double> row)
    {
        row.Clear();
        (bool inside, int after) = (asked.Terms.Window.Contains(time), time - asked.Terms.Window.End);
        (row[0], row[1], row[2], row[3]) = (1, Busy(time), response, after is >= 0 and < ResponseCase.ReboundHalfHours ? double.Exp2(-after / 3.0) : 0);
        row[asked.Terms.Direction == Direction.Up ? 4 : 5] = inside ? 1 : 0;
        row[6 + TimeOfDay(calendar.ToLocal(time))] = 1;
    }

    /// <summary>Overnight from 23:00, morning from 06:00, afternoon from 12:00 and evening from 16:00.</summary>
    private static int TimeOfDay(LocalHalfHour local) => local.OfDay switch { < 12 or >= 46 => 0, < 24 => 1, < 32 => 2, _ => 3 };

    /// <summary>From -1 where the baseline is nil, through 0 at its mean, towards 1.</summary>
    private double Busy(HalfHour time) => (Math.Abs(asked.BaselineKwh[time]) / Scale(time)) - 1;
}

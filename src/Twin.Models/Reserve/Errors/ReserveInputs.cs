namespace Twin.Models;

/// <summary>All that a reserve is set from, and the errors that follow from it.</summary>
internal sealed class ReserveInputs
{
    /// <summary>Reserve for response grows by 1% of the demand that is lost, over two factors of effectiveness.</summary>
    private const double ResponsePerMw = 0.01 / 0.68 / 0.6;

    private readonly Vintages[] quantities;
    private readonly UnitErrors units;

    public ReserveInputs(IEnumerable<SystemSeries> series, UnitErrors units, LocalCalendar calendar)
    {
        ILookup<SystemQuantity, SystemSeries> byQuantity = series.ToLookup(one => one.Quantity);
        quantities = [.. Enum.GetValues<SystemQuantity>().Select(quantity => new Vintages([.. byQuantity[quantity]]))];
        (this.units, Calendar) = (units, calendar);
        Measured = quantities.Select(quantity => quantity.Outturn.Range).Append(units[ErrorParts.UnitWind, 1].Range).Aggregate((all, one) => all.Cover(one));
    }

    public LocalCalendar Calendar { get; }

    public HalfHourRange Measured { get; }

    public IReadOnlyList<SiteWeather> Weather { get; init; } = [];

    /// <summary>The demand is one node's net flow, which may have any sign and needs no frequency response.</summary>
    public bool IsLocal { get; init; }

    public Vintages this[SystemQuantity quantity] => quantities[(int)quantity];

    public bool HasUnitErrors(HalfHour time) => UnitErrors.Parts.Any(part => !double.IsNaN(units[part, 1][time]));

    public double Error(ErrorParts part, int lead, HalfHour time) => part switch
    {
        ErrorParts.Demand => this[SystemQuantity.Demand].Outturn[time] - DemandForecast(lead, time),
        ErrorParts.Wind => this[SystemQuantity.Wind].AtLead(lead, time) - this[SystemQuantity.Wind].Outturn[time],
        ErrorParts.ReserveForResponse => IsLocal ? double.NaN : lead > LeadTimes.Reference ? 0 : ResponsePerMw * Error(ErrorParts.Demand, lead, time),
        _ => units[part, lead][time],
    };

    /// <summary>Missing wherever one of the parts is.</summary>
    public Series Total(ErrorParts parts, int lead, ReserveSide side, HalfHourRange range)
    {
        ErrorParts[] summed = Each(parts & ~(side == ReserveSide.Positive ? ErrorParts.DownwardReserve : ErrorParts.UpwardReserve));
        return Series.From(range, time =>
        {
            double sum = summed.Length == 0 ? double.NaN : 0;
            foreach (ErrorParts part in summed)
            {
                sum += Error(part, lead, time);
            }

            return sum;
        });
    }

    /// <summary>The parts that are known for at least half as many half-hours of the range as the best known. Wind by unit is preferred.</summary>
    public ErrorParts PartsIn(HalfHourRange range)
    {
        Dictionary<ErrorParts, int> counts = Each(~ErrorParts.None).ToDictionary(part => part, part => range.Intersect(Measured).Times.Count(time => !double.IsNaN(Error(part, LeadTimes.Reference, time))));
        ErrorParts known = counts.Where(part => part.Value > 0 && 2 * part.Value >= counts.Values.Max()).Aggregate(ErrorParts.None, (all, part) => all | part.Key);
        return known.HasFlag(ErrorParts.UnitWind) ? known & ~ErrorParts.Wind : known;
    }

    private static ErrorParts[] Each(ErrorParts parts) => [.. Enum.GetValues<ErrorParts>().Where(part => (part & parts) != 0)];

    /// <summary>Under four hours, the near forecast stands where there is one.</summary>
    private double DemandForecast(int lead, HalfHour time) =>
        lead < LeadTimes.Reference && this[SystemQuantity.NearDemand].KnownAt(time - (2 * lead), time) is var near and not double.NaN ? near : this[SystemQuantity.Demand].AtLead(lead, time);
}

namespace Twin.Models;

/// <summary>Finds inputs that cannot be right, from nothing later than the input itself.</summary>
internal sealed class InputScreen(ReserveInputs inputs)
{
    private const int DaysCompared = 9;
    private const double CapacityStep = 1.4, DemandStep = 2, MostLoadFactor = 1.25;

    private static readonly (SystemQuantity Output, SystemQuantity Capacity)[] Fleets =
        [(SystemQuantity.Wind, SystemQuantity.WindCapacity), (SystemQuantity.EmbeddedWind, SystemQuantity.EmbeddedWindCapacity), (SystemQuantity.Solar, SystemQuantity.SolarCapacity)];

    /// <summary>The forecast as it was known, with none from a fleet whose output or capacity is faulty. Past its end, the day before stands.</summary>
    public double Forecast(SystemQuantity quantity, HalfHour issue, HalfHour time, SystemQuantity[] faulty) => faulty.Contains(quantity) ? double.NaN : Carried(quantity, issue, time);

    /// <summary>The quantities whose forecast for the time, as known at the issue, is not to be believed.</summary>
    public SystemQuantity[] FaultyForecasts(HalfHour issue, HalfHour time)
    {
        List<SystemQuantity> faulty = !inputs.IsLocal && Departs(SystemQuantity.Demand, issue, time, DemandStep) ? [SystemQuantity.Demand] : [];
        foreach ((SystemQuantity output, SystemQuantity capacity) in Fleets)
        {
            double share = inputs[output].KnownAt(issue, time) / inputs[capacity].KnownAt(issue, time);
            faulty.AddRange(Departs(capacity, issue, time, CapacityStep) || share is > MostLoadFactor or < 1 - MostLoadFactor ? [output, capacity] : []);
        }

        return [.. faulty];
    }

    /// <summary>National demand is never far from its forecast, and national wind is never nothing when much was forecast.</summary>
    public bool HasFaultyOutturn(HalfHour time)
    {
        double Share(SystemQuantity quantity) => inputs[quantity].Outturn[time] / inputs[quantity].AtLead(1, time);
        return !inputs.IsLocal && (Share(SystemQuantity.Demand) is < 1 / DemandStep or > DemandStep || Share(SystemQuantity.Wind) == 0 || inputs[SystemQuantity.Wind].Outturn[time] > DemandStep * inputs[SystemQuantity.WindCapacity].AtLead(1, time));
    }

    private double Carried(SystemQuantity quantity, HalfHour issue, HalfHour time) =>
        inputs[quantity].KnownAt(issue, time) is var known and not double.NaN ? known : inputs[quantity].KnownAt(issue, time.PlusDays(-1));

    /// <summary>Whether the value is over so many times the median of the days before, or as far under it.</summary>
    private bool Departs(SystemQuantity quantity, HalfHour issue, HalfHour time, double times)
    {
        double value = inputs[quantity].KnownAt(issue, time);
        (int known, int lower, int higher) = (0, 0, 0);
        for (int day = 1; day <= DaysCompared && !double.IsNaN(value); day++)
        {
            double earlier = inputs[quantity].KnownAt(issue, time.PlusDays(-day));
            (known, lower, higher) = (known + (earlier > 0 ? 1 : 0), lower + (earlier > 0 && earlier * times < value ? 1 : 0), higher + (earlier > 0 && earlier > value * times ? 1 : 0));
        }

        return 2 * Math.Max(lower, higher) > known;
    }
}

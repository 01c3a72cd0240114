namespace Twin.Models;

/// <summary>What a generator's meter has shown of its capacity. NaN is nothing.</summary>
/// <param name="ReportedMw">The last capacity sent with a reading.</param>
/// <param name="HighestMw">The highest reading.</param>
internal readonly record struct Capacity(double ReportedMw, double HighestMw)
{
    public static Capacity Unknown { get; } = new(double.NaN, double.NaN);

    public Capacity With(MeterHistory meter) => new(
        meter.CapacityMw.LastKnown() is { } last ? meter.CapacityMw[last] : ReportedMw,
        Sample.Known(meter.Mw.Values).Aggregate(HighestMw, double.MaxNumber));

    public bool IsGuessed(Node generator) => double.IsNaN(ReportedMw) && generator.CapacityMw is null;

    /// <summary>The reported capacity, else the network's, else the highest reading; NaN without any.</summary>
    public double Mw(Node generator) => Math.Max(0, generator.Metered && !double.IsNaN(ReportedMw) ? ReportedMw : generator.CapacityMw ?? HighestMw);

    /// <summary>The readings as shares of capacity, from 0 to 1.</summary>
    public Series LoadFactors(Node generator, MeterHistory meter)
    {
        Series limit = Over(meter.Mw.Range, generator, meter.CapacityMw);
        return Series.From(limit.Range, time => limit[time] > 0 ? Math.Clamp(meter.Mw[time] / limit[time], 0, 1) : double.NaN);
    }

    /// <summary>Zero before commissioning. A reported capacity holds until the next, and the first one also before it.</summary>
    public Series Over(HalfHourRange range, Node generator, Series reported)
    {
        HalfHour commissioned = generator.Commissioned is { } date ? HalfHour.StartOf(date) : range.Start;
        double held = reported.KnownBefore(range.Start).LastKnown() is { } last ? reported[last]
            : reported.KnownRange() is { IsEmpty: false } known ? reported[known.Start]
            : Mw(generator);
        return Series.From(range, time =>
        {
            held = double.IsNaN(reported[time]) ? held : reported[time];
            return time < commissioned ? 0 : Math.Max(0, held);
        });
    }
}

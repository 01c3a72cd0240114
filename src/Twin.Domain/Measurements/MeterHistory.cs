namespace Twin.Domain;

/// <summary>A node's own readings as they were sent. A channel that was never sent is empty.</summary>
internal sealed record MeterHistory(Series Mw, Series Mvar, Series CapacityMw)
{
    public static MeterHistory Empty { get; } = new(Series.Empty, Series.Empty, Series.Empty);

    public Reading this[HalfHour time] => new(time, Mw[time], Mvar[time], CapacityMw[time]);

    /// <summary>The readings in any order. Of two for one time, the later in the list stands.</summary>
    public static MeterHistory From(IReadOnlyCollection<Reading> readings)
    {
        if (readings.Count == 0)
        {
            return Empty;
        }

        var range = new HalfHourRange(readings.Min(r => r.Time), readings.Max(r => r.Time) + 1);
        return new MeterHistory(Channel(r => r.Mw), Channel(r => r.Mvar), Channel(r => r.CapacityMw));

        Series Channel(Func<Reading, double> valueOf)
        {
            double[]? values = null;
            foreach (Reading reading in readings)
            {
                if (!double.IsNaN(valueOf(reading)))
                {
                    (values ??= Series.Missing(range.Length))[reading.Time - range.Start] = valueOf(reading);
                }
            }

            return values is null ? Series.Empty : new Series(range.Start, values);
        }
    }

    /// <summary>The parts as one history. Where several have a value, the last one stands.</summary>
    public static MeterHistory Layered(IReadOnlyCollection<MeterHistory> parts)
    {
        return new MeterHistory(Channel(p => p.Mw), Channel(p => p.Mvar), Channel(p => p.CapacityMw));

        Series Channel(Func<MeterHistory, Series> of) =>
            Series.Layered(parts.Aggregate(default(HalfHourRange), (range, part) => range.Cover(of(part).Range)), parts.Select(of));
    }

    public MeterHistory Within(HalfHourRange range) => new(Mw.Within(range), Mvar.Within(range), CapacityMw.Within(range));

    public IEnumerable<Reading> Readings()
    {
        for (HalfHour time = Mw.Start; time < Mw.Range.End; time++)
        {
            if (!double.IsNaN(Mw[time]))
            {
                yield return this[time];
            }
        }
    }
}

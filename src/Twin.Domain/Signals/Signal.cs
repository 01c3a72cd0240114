namespace Twin.Domain;

/// <summary>What a measurement id means: whose flow it is, in what unit, and over which dates.</summary>
internal sealed record Signal(string Id, string Node, Unit Unit)
{
    public const double DefaultPowerFactor = 0.98;
    public const int LongestStaleMinutes = 7 * 24 * 60;

    /// <summary>Keeps apart the signals of, say, two transformers that are mapped to one node and measured differently.</summary>
    public string Circuit { get; init; } = "";

    /// <summary>A sample times this is in <see cref="Unit"/>.</summary>
    public double Multiplier { get; init; } = 1;

    /// <summary>-1 where the analogue is wired so that the node's usual flow reads negative.</summary>
    public int Polarity { get; init; } = 1;

    /// <summary>The line voltage for a current, where the circuit has no voltage signal or it has failed.</summary>
    public double? Kv { get; init; }

    /// <summary>For a current or an apparent power, where the circuit has no reactive signal.</summary>
    public double PowerFactor { get; init; } = DefaultPowerFactor;

    /// <summary>How long a sample holds. For energy it is the period that a sample covers.</summary>
    public TimeSpan StaleAfter { get; init; } = TimeSpan.FromMinutes(Unit.Quantity == Quantity.Energy ? 30 : 60);

    /// <summary>How many half-hours after its own a sample can reach into.</summary>
    public int HalfHoursHeld => (int)Math.Ceiling(StaleAfter / HalfHour.Duration);

    /// <summary>When the analogue was in service.</summary>
    public HalfHourRange InService { get; init; } = HalfHour.Supported;

    /// <summary>A signal from fields that may be left out.</summary>
    /// <exception cref="InputException">A field is out of range.</exception>
    public static Signal Checked(
        string id, string node, string unit, string? circuit, double? multiplier, double? polarity, double? kv, double? powerFactor, double? staleMinutes, HalfHour? from, HalfHour? to)
    {
        string? fault =
            multiplier is { } times && (times == 0 || !(Math.Abs(times) <= 1e12)) ? $"multiplier is {times}; it must be a number other than 0, up to 1e12"
            : polarity is not (null or 1 or -1) ? $"polarity is {polarity}, not 1 or -1"
            : kv is not (null or (> 0 and <= 1000)) ? $"kv is {kv}, not a line voltage in kV"
            : powerFactor is not (null or (> 0 and <= 1)) ? $"the power factor is {powerFactor}, not above 0 and up to 1"
            : staleMinutes is not (null or (>= 1 and <= LongestStaleMinutes)) ? $"stale minutes is {staleMinutes}, not from 1 to {LongestStaleMinutes}"
            : circuit?.Length > Domain.Node.LongestId ? $"its circuit has over {Domain.Node.LongestId} characters"
            : to <= from ? $"it ends at {to}, before it starts"
            : null;
        var signal = new Signal(Domain.Node.CheckId("signal id", id), node, Unit.Parse(unit))
        {
            Circuit = circuit ?? "",
            Multiplier = multiplier ?? 1,
            Polarity = polarity == -1 ? -1 : 1,
            Kv = kv,
            PowerFactor = powerFactor ?? DefaultPowerFactor,
            InService = new HalfHourRange(from ?? HalfHour.Supported.Start, to ?? HalfHour.Supported.End),
        };
        return fault is not null ? throw new InputException($"signal '{id}': {fault}")
            : staleMinutes is { } minutes ? signal with { StaleAfter = TimeSpan.FromMinutes(minutes) }
            : signal;
    }

    /// <summary>The half-hourly means in MW, MVA, amps, MVAr or kV, with energy as mean power.</summary>
    public Series Means(ReadOnlySpan<SignalSample> samples, HalfHourRange range)
    {
        double scale = Multiplier * (Unit.Quantity == Quantity.Energy ? 1 / StaleAfter.TotalHours : 1);

        // Dividing by a thousand keeps 1234 kW as 1.234 MW, where multiplying by a thousandth would not.
        return TimeWeighting.HalfHourMeans(samples, StaleAfter, range.Intersect(InService))
            .Map(mean => Unit.Factor < 1 ? mean * scale / Math.Round(1 / Unit.Factor) : mean * scale * Unit.Factor);
    }
}

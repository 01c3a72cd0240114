namespace Twin.Domain;

/// <summary>A signal with its half-hourly means.</summary>
internal sealed record MeasuredSignal(Signal Signal, Series Means);

/// <summary>Works out a node's power from whatever its signals measure.</summary>
internal static class PowerFromSignals
{
    private static readonly Quantity[] SourcesOfPower = [Quantity.ActivePower, Quantity.Energy, Quantity.ApparentPower, Quantity.Current];

    /// <summary>
    /// The sum over the circuits in service. Each circuit uses the best quantity for which all its signals have a value,
    /// and adds those up. A half-hour in which a circuit has none is missing, since part of a flow would pass for all of it.
    /// </summary>
    public static MeterHistory Combine(IEnumerable<MeasuredSignal> signals, HalfHourRange range)
    {
        ILookup<Quantity, MeasuredSignal>[] circuits = [.. signals.GroupBy(one => one.Signal.Circuit).Select(circuit => circuit.ToLookup(one => one.Signal.Unit.Quantity))];
        double[] mw = Series.Missing(range.Length), mvar = Series.Missing(range.Length);
        for (HalfHour time = range.Start; time < range.End; time++)
        {
            (double? active, double reactive) = (null, 0);
            foreach (ILookup<Quantity, MeasuredSignal> circuit in circuits)
            {
                double measuredMvar = Sum(circuit[Quantity.ReactivePower], time, (_, value) => value) ?? double.NaN;
                if (ActivePower(circuit, time, measuredMvar) is { } power)
                {
                    (active, reactive) = ((active ?? 0) + power, reactive + measuredMvar);
                }
            }

            mw[time - range.Start] = (active ?? double.NaN) + 0;
            mvar[time - range.Start] = double.IsNaN(active ?? double.NaN) ? double.NaN : reactive + 0;
        }

        return new MeterHistory(new Series(range.Start, mw), Array.TrueForAll(mvar, double.IsNaN) ? Series.Empty : new Series(range.Start, mvar), Series.Empty);
    }

    /// <returns>Null where the circuit has no source of power in service.</returns>
    private static double? ActivePower(ILookup<Quantity, MeasuredSignal> circuit, HalfHour time, double mvar)
    {
        double? best = null;
        foreach (Quantity quantity in SourcesOfPower)
        {
            IEnumerable<MeasuredSignal> sources = circuit[quantity];
            double FromApparent(Signal signal, double mva) => double.IsNaN(mvar) || sources.Count() > 1
                ? mva * signal.PowerFactor
                : Math.CopySign(Math.Sqrt(Math.Max(0, (mva * mva) - (mvar * mvar))), mva);
            best = Sum(sources, time, (signal, value) => quantity switch
            {
                Quantity.ApparentPower => FromApparent(signal, value),
                Quantity.Current => FromApparent(signal, Math.Sqrt(3) * LineVoltage(circuit, signal, time) * value / 1000),
                _ => value,
            }) ?? best;
            if (best is { } power && !double.IsNaN(power))
            {
                break;
            }
        }

        return best;
    }

    /// <summary>The measured voltage, unless it is under half the nominal one, as when its transformer has failed.</summary>
    private static double LineVoltage(ILookup<Quantity, MeasuredSignal> circuit, Signal current, HalfHour time) =>
        circuit[Quantity.Voltage].Select(voltage => voltage.Means[time]).Where(kv => kv > (current.Kv ?? 0) / 2).DefaultIfEmpty(current.Kv ?? double.NaN).Average();

    /// <returns>Null where none of the signals is in service.</returns>
    private static double? Sum(IEnumerable<MeasuredSignal> signals, HalfHour time, Func<Signal, double, double> convert)
    {
        double? sum = null;
        foreach ((Signal signal, Series means) in signals)
        {
            sum = signal.InService.Contains(time) ? (sum ?? 0) + (signal.Polarity * convert(signal, means[time])) : sum;
        }

        return sum;
    }
}

using System.Runtime.InteropServices;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>Turns the signals of one series of a file into half-hourly power, and says what that assumed.</summary>
internal static class SeriesPower
{
    private static readonly TimeSpan LongestStep = TimeSpan.FromHours(3), IrregularStaleAfter = TimeSpan.FromHours(2);

    /// <param name="isGenerator">A generator's readings are never taken to be demand with its sign reversed.</param>
    /// <exception cref="InputException">The samples are too far apart, a current has no voltage, or a power is beyond belief.</exception>
    public static MeterHistory Of(TableFile file, FileSignal[] series, bool isGenerator = false)
    {
        HalfHourRange range = default;
        List<(Signal Signal, FileSignal Source)> signals = [];
        foreach (FileSignal source in series.Where(signal => IsUsed(signal, series)))
        {
            Signal signal = Describe(file, source, series);
            range = range.Cover(new HalfHourRange(source.Samples[0].HalfHour, new SignalSample(source.Samples[^1].Ticks + (source.Step?.Ticks ?? 1) - 1, 0).HalfHour + 1));
            signals.Add((signal, source));
        }

        MeterHistory power = PowerFromSignals.Combine(
            signals.Select(one => new MeasuredSignal(one.Signal, one.Signal.Means(CollectionsMarshal.AsSpan(one.Source.Samples), range))), range);
        if (signals.Where(one => SeriesChoice.GivesPower(one.Source)).Select(one => one.Signal.Circuit).Distinct().ToArray() is { Length: > 1 } circuits)
        {
            file.Log.Assume(file.Path, $"{SeriesChoice.List(circuits)} are added up", "--series");
        }

        // Short samples may begin or end part-way through a half-hour, which is then no gap in the series.
        power = signals.TrueForAll(one => one.Source.Step >= HalfHour.Duration) ? power : power.Within(power.Mw.KnownRange());
        double[] known = [.. power.Mw.Values.ToArray().Where(mw => !double.IsNaN(mw)).Select(Math.Abs).Order()];
        return known.Length == 0 ? throw file.Fault("no half-hour is at least half covered by good values; see --stale-minutes")
            : known[known.Length / 2] > Reading.LargestMw ? throw file.Fault($"the values come to {known[known.Length / 2]:G3} MW; give their unit with --unit")
            : WithPolarity(file, power, isGenerator);
    }

    /// <summary>A circuit's best source of power is used alone: its current has no sign, and its volts may be in any unit.</summary>
    private static bool IsUsed(FileSignal signal, FileSignal[] series)
    {
        Quantity best = series.Where(other => Circuit(other) == Circuit(signal)).Min(other => other.Unit?.Quantity ?? Quantity.ActivePower);
        Quantity own = signal.Unit?.Quantity ?? Quantity.ActivePower;
        return own == best || own == Quantity.ReactivePower || (own == Quantity.Voltage && best == Quantity.Current);
    }

    private static string Circuit(FileSignal signal) => (signal.Name with { Variant = "" }).ToString();

    private static Signal Describe(TableFile file, FileSignal source, FileSignal[] series)
    {
        ReadOptions options = file.Options;
        bool Has(Quantity quantity) => series.Any(other => Circuit(other) == Circuit(source) && other.Unit?.Quantity == quantity);
        Unit unit = (SeriesChoice.GivesPower(source) ? options.Unit : null) ?? source.Unit ?? Unit.Mw;
        if (options.Unit is null && SeriesChoice.GivesPower(source))
        {
            file.Log.Assume(file.Path, $"{(source.Column.Length > 0 ? InputException.Quote(source.Column) : "each value")} is in {unit.Symbol}", "--unit");
        }

        if (source.Step > LongestStep && options.StaleAfter is null)
        {
            throw file.Fault($"the readings are {source.Step.Value.TotalHours:0.#} hours apart, too far for half-hourly values; see --time-column and --stale-minutes");
        }

        double? kv = options.Kv;
        if (unit.Quantity == Quantity.Current && kv is null && !Has(Quantity.Voltage))
        {
            kv = ColumnNames.KvIn($"{source.Name} {source.Column}") ?? throw file.Fault("the file has amps but no voltage; give the line voltage with --kv, such as --kv 11");
            file.Log.Assume(file.Path, $"the line voltage is {kv} kV, as the series' name says", "--kv");
        }

        if (unit.Quantity is Quantity.Current or Quantity.ApparentPower && options.PowerFactor is null && !Has(Quantity.ReactivePower))
        {
            file.Log.Assume(file.Path, $"the power factor is {Signal.DefaultPowerFactor}", "--power-factor");
        }

        // Columns called Volts hold kV as often as they hold volts. No circuit is at under 100 V, or at over 400 kV but for 400 V.
        unit = unit.Quantity == Quantity.Voltage ? Unit.Parse(source.Samples.Max(sample => sample.Value) < 150 || unit.Factor == 1 ? "kV" : "V") : unit;
        return new Signal(source.Column, "", unit)
        {
            Circuit = Circuit(source),
            Kv = kv,
            PowerFactor = options.PowerFactor ?? Signal.DefaultPowerFactor,
            StaleAfter = StaleAfter(file, source, unit),
            InService = unit.Quantity == Quantity.Voltage && options.Kv is not null ? default : HalfHour.Supported,
        };
    }

    private static TimeSpan StaleAfter(TableFile file, FileSignal source, Unit unit)
    {
        if (unit.Quantity == Quantity.Energy)
        {
            return source.Step ?? HalfHour.Duration;
        }

        TimeSpan limit = file.Options.StaleAfter ?? (source.Step is { } step ? (step > HalfHour.Duration ? step : HalfHour.Duration) : IrregularStaleAfter);
        if (file.Options.StaleAfter is null && source.Step != HalfHour.Duration && SeriesChoice.GivesPower(source))
        {
            string pace = source.Step is { } usual ? $"{usual.TotalMinutes:0.##} minutes apart" : "irregular";
            file.Log.Assume(file.Path, $"samples are {pace}, and each holds for up to {limit.TotalMinutes:0} minutes in a time-weighted mean", "--stale-minutes");
        }

        return limit;
    }

    private static MeterHistory WithPolarity(TableFile file, MeterHistory power, bool isGenerator)
    {
        bool reversed = file.Options.Polarity is { } stated ? stated < 0 : !isGenerator && IsDemandUpsideDown(power.Mw);
        if (reversed && file.Options.Polarity is null)
        {
            file.Log.Assume(file.Path, "demand is written as negative, since the flow is always negative and smallest at night, so the sign is reversed", "--polarity");
        }

        return reversed ? power with { Mw = power.Mw.Map(mw => 0 - mw), Mvar = power.Mvar.Map(mvar => 0 - mvar) } : power;
    }

    /// <summary>Real export is largest at night, when demand is least, or all but vanishes then, as solar does.</summary>
    private static bool IsDemandUpsideDown(Series mw)
    {
        double Mean(int from, int to) => mw.Range.Times.Where(time => time.OfUtcDay >= from && time.OfUtcDay < to && !double.IsNaN(mw[time])).Select(time => -mw[time]).DefaultIfEmpty(double.NaN).Average();
        (double night, double evening) = (Mean(4, 10), Mean(33, 39));
        return mw.Values.ToArray().Count(value => value > 0) <= 0.02 * mw.CountKnown() && night > 0.15 * Mean(0, 48) && evening > 1.05 * night;
    }
}

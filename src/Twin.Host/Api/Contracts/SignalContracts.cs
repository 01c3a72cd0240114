using System.Text.Json.Serialization;
using Twin.Formats;

namespace Twin.Host;

/// <summary>What a measurement id means.</summary>
/// <param name="Unit">Such as MW, kW, kWh, MVA, MVAr, A or kV.</param>
/// <param name="Circuit">Keeps apart circuits of one node that are measured differently. They are added up.</param>
/// <param name="Multiplier">A sample times this is in the unit.</param>
/// <param name="Polarity">-1 reverses the sign.</param>
/// <param name="Kv">The line voltage for a current, where no voltage is measured.</param>
/// <param name="StaleMinutes">How long a sample holds; for energy, the period that it covers.</param>
/// <param name="From">When the analogue came into service.</param>
/// <param name="To">When it left service.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record SignalBody(
    string? Id = null,
    string? Node = null,
    string? Unit = null,
    string? Circuit = null,
    double? Multiplier = null,
    double? Polarity = null,
    double? Kv = null,
    double? PowerFactor = null,
    double? StaleMinutes = null,
    string? From = null,
    string? To = null)
{
    public static SignalBody FromSignal(Signal signal) => new(
        signal.Id, signal.Node, signal.Unit.Symbol, signal.Circuit, signal.Multiplier, signal.Polarity, signal.Kv, signal.PowerFactor, signal.StaleAfter.TotalMinutes,
        signal.InService.Start == HalfHour.Supported.Start ? null : signal.InService.Start.ToString(),
        signal.InService.End == HalfHour.Supported.End ? null : signal.InService.End.ToString());

    public Signal ToSignal() => Signal.Checked(
        Id ?? throw Problems.Missing("id"), Node ?? throw Problems.Missing("node"), Unit ?? throw Problems.Missing("unit"), Circuit, Multiplier, Polarity, Kv, PowerFactor, StaleMinutes,
        From is null ? null : HalfHour.Parse(From), To is null ? null : HalfHour.Parse(To));
}

internal sealed record SignalList(IReadOnlyList<SignalBody> Items);

/// <summary>A signal's value from a moment on.</summary>
/// <param name="Time">Any moment, in ISO 8601. For energy it is the start of the period.</param>
/// <param name="Quality">good (the default), estimated, or bad or a historian's state, which needs no value.</param>
internal sealed record SampleBody(string? Signal = null, string? Time = null, double? Value = null, string? Quality = null)
{
    public static SampleBody From(string signal, SignalSample sample) => new(
        signal, $"{new DateTime(sample.Ticks, DateTimeKind.Utc):O}", Wire.OrNull(sample.Value), double.IsNaN(sample.Value) ? "bad" : sample.Estimated ? "estimated" : null);

    public SignalSample ToSample()
    {
        DateTimeOffset time = IsoTime.Parse(Time ?? throw Problems.Missing("time"));
        (bool bad, bool estimated) = (HistorianStates.IsState(Quality), HistorianStates.IsEstimate(Quality ?? ""));
        return !HalfHour.Supported.Contains(HalfHour.Containing(time)) ? throw new InputException($"time {InputException.Quote(Time)} is outside the years 1970 to 2099")
            : !bad && !estimated && Quality?.ToLowerInvariant() is not (null or "good" or "actual" or "a") ? throw new InputException($"quality {InputException.Quote(Quality)} is not good, estimated or bad")
            : bad ? new SignalSample(time.UtcTicks, double.NaN)
            : Value is not { } value ? throw Problems.Missing("value")
            : double.IsFinite(value) ? new SignalSample(time.UtcTicks, value, estimated)
            : throw new InputException($"value is {value}, not a finite number");
    }
}

/// <param name="Notes">What the reader assumed. The option that overrides each is a query parameter here.</param>
/// <param name="SkippedRows">The first thousand, where bad rows were to be skipped.</param>
internal sealed record ImportReply(string Summary, int Nodes, ReadingsReply Readings, IReadOnlyList<string> Notes, long SkippedCount, IReadOnlyList<string> SkippedRows)
{
    public static string Summarise(Import import, IngestCounts counts)
    {
        (int Count, string What)[] parts =
        [
            .. import.Nodes.Values.CountBy(node => node.Kind).OrderBy(kind => kind.Key).Select(kind => (kind.Value, kind.Key.Name())),
            (import.Weather.DistinctBy(run => run.Site).Count(), "weather site"), (import.Signals.Count, "signal"), (import.Samples.Values.Sum(samples => samples.Length), "sample"),
            (import.Flex.Units.Count, "unit"), (import.Flex.Events.Count, "event"),
            (import.System.Series.Sum(series => series.Mw.CountKnown()), "system value"), (import.System.Classes.Keys.Union(import.System.Segments.Keys).Count(), "balancing unit"),
        ];
        string listed = string.Join(", ", parts.Where(part => part.Count > 0).Select(part => $"{part.Count:N0} {(part.Count == 1 ? part.What : part.What.EndsWith('y') ? $"{part.What[..^1]}ies" : $"{part.What}s")}"));
        return $"{(listed.Length > 0 ? $"Imported {listed}. " : "")}Readings: {counts.Added:N0} added, {counts.Revised:N0} revised, {counts.Unchanged:N0} already there.";
    }
}

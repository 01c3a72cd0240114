using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Twin.Grains;

/// <summary>The twin's own metrics and spans. Users' dashboards rest on their names: never change one.</summary>
internal static class Telemetry
{
    public const string Name = "Twin";

    public static ActivitySource Spans { get; } = new(Name);

    public static Meter Meter { get; } = new(Name);

    public static Counter<long> Readings { get; } = Meter.CreateCounter<long>("twin.readings", "{reading}", "Readings that were new or revised another");

    public static Histogram<double> RunSeconds { get; } = Meter.CreateHistogram<double>("twin.forecast.run.duration", "s", "How long a forecast run took");

    public static Counter<long> FailedNodes { get; } = Meter.CreateCounter<long>("twin.forecast.failures", "{node}", "Nodes that kept an earlier forecast");

    public static Counter<long> FeedCalls { get; } = Meter.CreateCounter<long>("twin.feed.calls", "{call}", "Calls to outside services, by feed");

    public static Counter<long> FeedErrors { get; } = Meter.CreateCounter<long>("twin.feed.errors", "{error}", "Polls that failed, by feed");

    public static Gauge<int> Alarms { get; } = Meter.CreateGauge<int>("twin.alarms", "{alarm}", "Runs that are overdue");
}

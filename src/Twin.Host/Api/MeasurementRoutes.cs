using Microsoft.AspNetCore.Http.HttpResults;

namespace Twin.Host;

/// <summary>Readings and weather in; observations out.</summary>
internal static class MeasurementRoutes
{
    public static void MapMeasurementRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder read = api.MapGroup("").WithTags("Measurements"), send = read.MapGroup("").RequireAuthorization(Permission.SendMeasurements);
        send.MapPost("readings", AddReadingsAsync).WithSummary("Store readings. 2xx means stored. A repeat changes nothing; a new value for a time is a revision.");
        send.MapPost("weather", AddWeatherAsync).WithSummary("Store observed or forecast weather, which starts a forecast run.");
        read.MapGet("nodes/{id}/observations", ObservationsAsync).OffersCsv().WithSummary("Net flow, underlying demand and generation from `from` up to `to`. The default is the last week.");
        read.MapGet("nodes/{id}/readings", RawReadingsAsync).OffersCsv().WithSummary("A node's own readings as they were sent, with any that they replaced.");
    }

    private static async Task<Ok<ReadingsReply>> AddReadingsAsync(ReadingBody?[] readings, NetworkStore networks, Intake intake, TwinClock clock, TimeProvider realTime)
    {
        Network network = (await networks.CurrentAsync()).Network;
        HalfHour latest = ApiLimits.LatestTime(clock, realTime);
        ILookup<Node, Reading> byNode = Problems.Each("readings", readings, body =>
        {
            Node node = network.NodeForReadings(body.Node ?? throw Problems.Missing("node"));
            Reading reading = body.ToReading();
            return reading.Time < latest ? (node, reading) : throw new InputException($"time {reading.Time} is more than {ApiLimits.DaysAhead} days in the future");
        }).ToLookup(entry => entry.node, entry => entry.reading);
        ApiLimits.CheckSpan(byNode.Select(node => node.Select(reading => reading.Time)));

        IngestCounts counts = await intake.AddReadingsAsync(byNode.ToDictionary(node => node.Key.Id, node => MeterHistory.From([.. node])));
        return TypedResults.Ok(ReadingsReply.From(counts, byNode.Select(node => node.Key.WarningAboutReadings)));
    }

    private static async Task<Ok<WeatherReply>> AddWeatherAsync(WeatherBody?[] weather, Intake intake)
    {
        List<WeatherRow> rows = Problems.Each("weather", weather, body => body.ToRow());
        ApiLimits.CheckSpan(rows.GroupBy(row => (row.Site, row.Issued, row.Member), row => row.Time));
        return TypedResults.Ok(new WeatherReply(await intake.AddWeatherAsync(WeatherRow.ToRuns(rows))));
    }

    private static async Task<Ok<ObservationsReply>> ObservationsAsync(string id, string? from, string? to, NetworkStore networks, HistoryStore histories, TwinClock clock)
    {
        Node node = await networks.NodeAtAsync(id);
        HalfHour now = clock.Current;
        HalfHourRange range = RouteValues.Range(from, to, now);
        Observations observations = await histories.ObservationsAsync(node.Id, range);
        return TypedResults.Ok(new ObservationsReply(
            node.Id, [.. range.Times.Where(time => observations.IsObserved(time, now)).Select(time => ObservationPoint.From(time, observations[time]))]));
    }

    private static async Task<Ok<RawReadingsReply>> RawReadingsAsync(string id, string? from, string? to, NetworkStore networks, HistoryStore histories, TwinClock clock)
    {
        Node node = await networks.NodeAtAsync(id);
        HalfHourRange range = RouteValues.Range(from, to, clock.Current);
        ILookup<HalfHour, EarlierReading> earlier = (await histories.ReplacedReadingsAsync(node.Id, range)).ToLookup(
            old => old.Reading.Time, old => new EarlierReading(old.Reading.Mw, Wire.OrNull(old.Reading.Mvar), Wire.OrNull(old.Reading.CapacityMw), old.ReplacedAt.UtcDateTime));
        return TypedResults.Ok(new RawReadingsReply(node.Id, [
            .. (await histories.ReadingsAsync(node.Id, range)).Readings().Select(reading =>
                new RawReading(Wire.Time(reading.Time), reading.Mw, Wire.OrNull(reading.Mvar), Wire.OrNull(reading.CapacityMw), [.. earlier[reading.Time]]))]));
    }
}

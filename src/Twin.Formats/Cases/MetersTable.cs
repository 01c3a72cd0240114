using System.Runtime.InteropServices;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>A case's <c>meters.csv</c>.</summary>
internal static class MetersTable
{
    /// <summary>Each unit's half-hours are laid out in memory from its first to its last, gaps included.</summary>
    private const long MostHalfHours = 500_000_000;

    public static bool Recognises(TableFile file) => file.HasColumns("unit", "time", "kwh");

    /// <summary>Half-hourly kWh by unit. A blank value is a missing reading.</summary>
    /// <param name="units">Null leaves the check of ids to whoever stores them.</param>
    public static Dictionary<string, Series> Read(TableFile file, IReadOnlySet<string>? units)
    {
        var table = Table.WithColumns(file, "unit", "time", "kwh");
        Column unit = table.Require("unit"), time = table.Require("time"), kwh = table.Require("kwh");
        Dictionary<string, List<MeterReading>> byUnit = [];
        table.ForEachRow(row =>
        {
            string id = row.Text(unit);
            DateTimeOffset start = units?.Contains(id) != false ? row.UtcTime(time) : throw new InputException($"unit {InputException.Quote(id)} is not a known unit");
            if (!HistorianStates.IsState(row[kwh]) && row.OptionalNumber(kwh) is { } value)
            {
                var reading = MeterReading.Checked(start, value);
                (CollectionsMarshal.GetValueRefOrAddDefault(byUnit, id, out _) ??= []).Add(reading);
            }
        });

        if (byUnit.Values.Sum(readings => (long)(readings.Max(reading => reading.HalfHour) - readings.Min(reading => reading.HalfHour))) > MostHalfHours)
        {
            throw file.Fault($"the units' readings span over {MostHalfHours:N0} half-hours in all; check the dates, or split the file");
        }

        Dictionary<string, Series> meters = [];
        int resampled = 0;
        foreach ((string id, List<MeterReading> readings) in byUnit)
        {
            Func<HalfHour, int> minutesIn = MeterReading.InferMinutes(readings);
            resampled += readings.Exists(reading => minutesIn(reading.HalfHour) != MeterReading.MinutesInAHalfHour) ? 1 : 0;
            meters[id] = MeterReading.ToHalfHours(readings, minutesIn);
        }

        if (resampled > 0)
        {
            file.Log.Note(file.Path, $"{resampled:N0} of the units are not read half-hourly, and are resampled");
        }

        return meters;
    }
}

using System.Globalization;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>A file of half-hourly settlement data: the Data Transfer Catalogue's flow D0036, or its smart-meter relative D0379.</summary>
/// <param name="Samples">In kWh, by signal id: a meter's number for its export, with <c>:AI</c> after it for its import.</param>
internal sealed record DtcFlow(DateTime Created, Dictionary<string, List<SignalSample>> Samples)
{
    private const int LongestLine = 1000;

    public static bool Recognises(string path) => InputFile.Head(path, 32).Where(b => b is > (byte)' ' and < 0x7f).Take(4).SequenceEqual("ZHV|"u8.ToArray());

    /// <param name="days">Where a date's first period starts. Null takes UTC.</param>
    /// <exception cref="FileException">Names the file, the line and the cause.</exception>
    public static DtcFlow Read(string path, LocalCalendar? days)
    {
        using StreamReader text = TextEncodings.Open(path, TextEncodings.Detect(path, named: null));
        var reading = new Reading(days);
        long line = 0;
        try
        {
            foreach (string record in Lines(text))
            {
                line++;
                reading.Take(Array.ConvertAll(record.Split('|'), field => field.Trim().Trim('\u001A', '\uFEFF')));
            }

            return reading.Flow ?? throw new InputException(line == 0 ? "the file is empty" : "there is no ZPT trailer, so the file is cut off");
        }
        catch (InputException e) when (e is not FileException)
        {
            throw new FileException($"{path}, line {Math.Max(1, line)}: {e.Message}", e);
        }
    }

    /// <summary>The samples of the signals that are mapped, with the flows in the order in which they were made, so that a later one revises an earlier.</summary>
    public static Dictionary<string, SignalSample[]> Mapped(IEnumerable<DtcFlow> flows, SignalMap map) => flows.OrderBy(flow => flow.Created).SelectMany(flow => flow.Samples)
        .Where(signal => map.WithId(signal.Key).Any()).GroupBy(signal => signal.Key).ToDictionary(signal => signal.Key, signal => signal.SelectMany(part => part.Value).ToArray());

    private static IEnumerable<string> Lines(StreamReader text)
    {
        var line = new System.Text.StringBuilder();
        for (int c = text.Read(); c >= 0 || line.Length > 0; c = text.Read())
        {
            if (c is not ('\n' or '\r' or -1))
            {
                _ = line.Append((char)c).Length <= LongestLine ? line : throw new InputException($"a line is over {LongestLine} characters");
            }
            else if (c != '\r' || text.Peek() != '\n')
            {
                yield return line.ToString();
                line.Clear();
            }
        }
    }

    /// <summary>Takes records in order. No message quotes a field that could be a meter's number.</summary>
    private sealed class Reading(LocalCalendar? days)
    {
        private readonly Dictionary<string, List<SignalSample>> samples = [];
        private readonly List<(double Kwh, bool Estimated)> periods = [];
        private DateTime? created;
        private DateOnly? date;
        private string? signal;
        private int records;

        /// <summary>Null until the trailer has been checked.</summary>
        public DtcFlow? Flow { get; private set; }

        public void Take(string[] fields)
        {
            switch (fields)
            {
                case [""]:
                    return;
                case var _ when Flow is not null:
                    throw new InputException("there is more after the ZPT trailer");
                case ["ZHV", _, var flow, _, _, _, _, var time, ..] when created is null:
                    created = flow is ['D', '0', '0', '3', '6', ..] or ['D', '0', '3', '7', '9', ..] ? Time(time, "yyyyMMddHHmmss") : throw new InputException($"the flow is {InputException.Quote(flow)}, not D0036 or D0379");
                    return;
                case var _ when created is null:
                    throw new InputException("the file does not start with a whole ZHV header");
                case ["ZPT", _, var count, ..]:
                    EndDay();
                    Flow = int.TryParse(count, out int counted) && counted == records ? new DtcFlow(created.Value, samples) : throw new InputException($"the trailer counts {InputException.Quote(count)} records, but there are {records}");
                    return;
                case ["101" or "25B", var meter, var quantity, ..]:
                    EndDay();
                    signal = meter.Length != 13 || !meter.All(char.IsAsciiDigit) ? throw new InputException("the meter's number is not 13 digits") : quantity == "AE" ? meter : $"{meter}:{quantity}";
                    break;
                case ["102" or "26B", var day, ..] when signal is not null:
                    EndDay();
                    date = DateOnly.FromDateTime(Time(day, "yyyyMMdd"));
                    break;
                case ["103" or "66L", var flag, var kwh, ..] when date is not null:
                    periods.Add((double.TryParse(kwh, CultureInfo.InvariantCulture, out double value) && Math.Abs(value) < 1e8 ? value : throw new InputException("the consumption is not a number of kWh"), flag != "A"));
                    break;
                default:
                    throw new InputException($"the record {InputException.Quote(fields[0].AsSpan(0, Math.Min(3, fields[0].Length)))} is unknown, cut off or out of place");
            }

            records++;
        }

        private static DateTime Time(string text, string format) => DateTime.TryParseExact(text, format, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime time) && time.Year is > 1970 and < 2099
            ? time : throw new InputException($"{InputException.Quote(text)} is not a time written {format}");

        private void EndDay()
        {
            if (date is { } ended)
            {
                HalfHourRange day = days?.Day(ended) ?? HalfHourRange.Of(HalfHour.StartOf(ended), HalfHour.PerDay);
                samples.TryAdd(signal!, []);
                samples[signal!].AddRange(periods.Count == day.Length
                    ? periods.Select((period, i) => new SignalSample((day.Start + i).Start.UtcTicks, period.Kwh, period.Estimated))
                    : throw new InputException($"{ended:O} has {periods.Count} periods, where a day in {days?.Zone.Id ?? "UTC"} has {day.Length}; check the time zone that the file is read in"));
            }

            periods.Clear();
            date = null;
        }
    }
}

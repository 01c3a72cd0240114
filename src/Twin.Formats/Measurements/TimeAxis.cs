using System.Runtime.InteropServices;
using NodaTime;
using NodaTime.TimeZones;
using Twin.Domain;

namespace Twin.Formats;

/// <summary>Puts a file's samples in order, in UTC, stamped at the start of their periods, and says what that assumed.</summary>
internal sealed class TimeAxis(TableFile file, string timeColumnNames)
{
    private static readonly DateTimeZone London = LocalCalendar.England.Zone;
    private static readonly SignalSample Dropped = new(Ticks: -1, double.NaN);

    /// <exception cref="InputException">A time does not exist in the zone.</exception>
    public void Resolve(IReadOnlyList<FileSignal> signals)
    {
        FileSignal longest = signals.MaxBy(signal => signal.Samples.Count)!;
        DateTimeZone zone = longest.Basis == TimeBasis.Utc ? DateTimeZone.Utc : file.Options.TimeZone ?? GuessZone(longest);
        (int conflicts, bool stampsEnd) = (0, longest.Basis != TimeBasis.Period && StampsEnd(longest.Samples));
        foreach (FileSignal signal in signals)
        {
            Span<SignalSample> samples = CollectionsMarshal.AsSpan(signal.Samples);
            if (signal.Basis == TimeBasis.Period)
            {
                FromPeriods(samples, new LocalCalendar(zone.Id));
            }
            else if (signal.Basis == TimeBasis.Clock && zone != DateTimeZone.Utc)
            {
                FromClock(samples, zone);
            }

            signal.Samples.RemoveAll(sample => sample.Ticks == Dropped.Ticks);
            conflicts += SortAndMerge(signal);
            signal.Step = signal.Basis == TimeBasis.Period ? HalfHour.Duration : UsualStep([.. signal.Samples.Take(20_000).Select(sample => sample.Ticks)]);
            long back = stampsEnd ? (signal.Step ?? TimeSpan.Zero).Ticks : 0;
            foreach (ref SignalSample sample in CollectionsMarshal.AsSpan(signal.Samples))
            {
                sample = sample with { Ticks = sample.Ticks - back };
            }
        }

        if (conflicts > 0)
        {
            file.Log.Note(file.Path, $"{conflicts:N0} values repeat a time with another value; the later row stands, but an estimate never replaces an actual");
        }
    }

    /// <summary>The step that at least half of the intervals have, to the second.</summary>
    private static TimeSpan? UsualStep(long[] ordered)
    {
        long[] seconds = [.. ordered.Zip(ordered.Skip(1), (a, b) => (long)Math.Round((b - a) / (double)TimeSpan.TicksPerSecond)).Where(step => step > 0)];
        if (seconds.All(step => step % 1800 == 0) && seconds.Length < 4 && !seconds.Contains(3600))
        {
            return seconds.Length > 0 && seconds.Min() >= 86_400 ? TimeSpan.FromSeconds(seconds.Min()) : HalfHour.Duration;
        }

        (long usual, int count) = seconds.CountBy(step => step).MaxBy(step => (step.Value, -step.Key));
        return count * 2 >= seconds.Length ? TimeSpan.FromSeconds(usual) : null;
    }

    /// <returns>How many samples had another value than an earlier one for the same time.</returns>
    private static int SortAndMerge(FileSignal signal)
    {
        Span<SignalSample> samples = CollectionsMarshal.AsSpan(signal.Samples);
        for (int i = 1; i < samples.Length; i++)
        {
            if (samples[i].Ticks < samples[i - 1].Ticks)
            {
                samples = CollectionsMarshal.AsSpan(signal.Samples = [.. signal.Samples.OrderBy(sample => sample.Ticks)]);
                break;
            }
        }

        (int kept, int conflicts) = (0, 0);
        foreach (SignalSample sample in samples)
        {
            if (kept == 0 || sample.Ticks != samples[kept - 1].Ticks)
            {
                samples[kept++] = sample;
                continue;
            }

            conflicts += sample.Value.Equals(samples[kept - 1].Value) ? 0 : 1;
            samples[kept - 1] = sample.Replaces(samples[kept - 1]) ? sample : samples[kept - 1];
        }

        CollectionsMarshal.SetCount(signal.Samples, kept);
        return conflicts;
    }

    /// <summary>Fixed layouts fill the periods that a short day does not have with zeros.</summary>
    private static bool IsPadding(SignalSample sample) => sample.Value is 0 or double.NaN;

    private static LocalDateTime Local(long ticks) => LocalDateTime.FromDateTime(new DateTime(ticks));

    private static long Ticks(LocalDateTime time) => time.ToDateTimeUnspecified().Ticks;

    private static (DateOnly Date, int Period) SplitPeriod(long ticks) => (DateOnly.FromDateTime(new DateTime(ticks)), (int)(ticks % TimeSpan.TicksPerDay));

    private bool StampsEnd(List<SignalSample> written)
    {
        if (file.Options.Stamp is { } stated)
        {
            return stated == Stamp.End;
        }

        bool named = ColumnNames.NamesEnd(timeColumnNames);
        bool fillsDays = !ColumnNames.NamesStart(timeColumnNames) && written.Max(sample => sample.Ticks) % TimeSpan.TicksPerDay == 0
            && written.Min(sample => sample.Ticks) % TimeSpan.TicksPerDay == UsualStep([.. written.Select(sample => sample.Ticks).Order().Take(20_000)])?.Ticks;
        file.Log.Assume(
            file.Path,
            named ? "each time is the end of its period, as its column's name says"
                : fillsDays ? "each time is the end of its period, since the first is one step after midnight and the last is at midnight"
                : "each time is the start of its period",
            "--stamp");
        return named || fillsDays;
    }

    private DateTimeZone GuessZone(FileSignal signal)
    {
        (bool local, string reason) = ColumnNames.NamesUtc(timeColumnNames) ? (false, "as the column's name says")
            : signal.Basis == TimeBasis.Period ? PeriodsAreLocal(signal.Samples)
            : ClockChangeEvidence(signal.Samples) is { } shown ? (shown, shown ? "since they follow its clock changes" : "since they run evenly through the clock changes")
            : ColumnNames.NamesLocal(timeColumnNames) ? (true, "as the column's name says")
            : (false, "since they have no offset and cross no clock change");
        file.Log.Assume(file.Path, $"times are in {(local ? London.Id : "UTC")}, {reason}", "--time-zone");
        return local ? London : DateTimeZone.Utc;
    }

    private static (bool, string) PeriodsAreLocal(List<SignalSample> samples) =>
        samples.Where(sample => sample.Ticks % TimeSpan.TicksPerDay > 46 && !IsPadding(sample)).Select(sample => SplitPeriod(sample.Ticks)).ToArray() is var late
        && !late.Any(one => one.Period > 48) && late.Any(one => one.Period > LocalCalendar.England.Day(one.Date).Length)
            ? (false, "since the day that the clocks go forward has 48 periods")
            : (true, "as settlement periods are");

    /// <summary>True where an hour is skipped in spring or doubled in autumn, false where neither is, and null where the samples cross no change. A blank hour counts as skipped.</summary>
    private static bool? ClockChangeEvidence(List<SignalSample> samples)
    {
        long[] ticks = [.. samples.Where(sample => !double.IsNaN(sample.Value)).DefaultIfEmpty(samples[0]).Select(sample => sample.Ticks)];
        Array.Sort(ticks);
        int Count(long from, double hours) => Position(from + (long)(hours * TimeSpan.TicksPerHour)) - Position(from);
        int Position(long time) => ~ticks.AsSpan().BinarySearch(new FirstAtOrAfter(time));

        (int local, int even) = (0, 0);
        foreach (ZoneInterval interval in London.GetZoneIntervals(Local(ticks[0]).InUtc().ToInstant(), Local(ticks[^1] + 1).InUtc().ToInstant()).Skip(1))
        {
            // British clocks change at 01:00 UTC, so the hour from 01:00 is the one that is skipped or doubled.
            long change = interval.Start.ToDateTimeUtc().Ticks;
            int usual = Math.Min(Count(change - TimeSpan.TicksPerHour, 1), Count(change + (2 * TimeSpan.TicksPerHour), 1));
            bool spring = interval.Savings != Offset.Zero;
            bool follows = spring ? Count(change + 1, 0.99) == 0 && Count(change, 2) <= usual : Count(change, 2) >= 2.75 * usual;
            (local, even) = usual == 0 ? (local, even) : follows ? (local + 1, even) : (local, even + (spring ? 2 : 1));
        }

        return local + even == 0 ? null : local >= even;
    }

    private void FromPeriods(Span<SignalSample> samples, LocalCalendar calendar)
    {
        (DateOnly Date, HalfHourRange Periods) day = default;
        foreach (ref SignalSample sample in samples)
        {
            (DateOnly date, int period) = SplitPeriod(sample.Ticks);
            day = date == day.Date ? day : (date, calendar.Day(date));

            sample = period <= day.Periods.Length ? sample with { Ticks = (day.Periods.Start + (period - 1)).Start.UtcTicks }
                : IsPadding(sample) ? Dropped
                : throw file.Fault($"{date:O} has {day.Periods.Length} settlement periods in {calendar.Zone.Id}, but the file has a period {period}; see --time-zone");
        }
    }

    private void FromClock(Span<SignalSample> samples, DateTimeZone zone)
    {
        bool backward = samples[0].Ticks > samples[^1].Ticks;
        Dictionary<long, int> seenInRepeatedHour = [];
        (long From, long To, long Offset) plain = default;
        (long previous, bool secondPass) = (0, false);
        for (int k = 0; k < samples.Length; k++)
        {
            ref SignalSample sample = ref samples[backward ? samples.Length - 1 - k : k];
            long clock = sample.Ticks, offset = plain.Offset;
            if (clock < plain.From || clock >= plain.To)
            {
                ZoneLocalMapping mapping = zone.MapLocal(Local(clock));
                ZoneInterval early = mapping.EarlyInterval;
                plain = (early.HasStart ? Ticks(early.IsoLocalStart) + TimeSpan.TicksPerDay : 0, early.HasEnd ? Ticks(early.IsoLocalEnd) - TimeSpan.TicksPerDay : long.MaxValue, early.WallOffset.Ticks);
                if (mapping.Count == 0 && IsPadding(sample))
                {
                    sample = Dropped;
                    continue;
                }

                if (mapping.Count == 0 && clock != Ticks(early.IsoLocalEnd))
                {
                    throw file.Fault($"{new DateTime(clock):yyyy-MM-dd HH:mm} does not exist in {zone.Id}, whose clocks go forward then; see --time-zone");
                }

                // A time in the repeated hour is its second pass if it has been seen before, or if irregular samples have stepped back.
                int times = mapping.Count == 2 ? ++CollectionsMarshal.GetValueRefOrAddDefault(seenInRepeatedHour, clock, out _) : 0;
                secondPass = mapping.Count == 2 && (secondPass || (times == 1 && clock < previous && previous - clock < TimeSpan.TicksPerHour && clock % HalfHour.Duration.Ticks != 0));
                offset = (times > 1 || secondPass ? mapping.LateInterval : early).WallOffset.Ticks;
            }

            previous = clock;
            sample = sample with { Ticks = clock - offset };
        }
    }

    private readonly struct FirstAtOrAfter(long time) : IComparable<long>
    {
        public int CompareTo(long other) => time <= other ? -1 : 1;
    }
}

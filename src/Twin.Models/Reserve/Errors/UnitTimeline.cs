namespace Twin.Models;

/// <summary>One unit's segments, as half-hourly means in real time and as they were known at each lead time.</summary>
internal sealed class UnitTimeline
{
    private const int Length = UnitSegment.SecondsInAHalfHour;

    private readonly Dictionary<(UnitQuantity, HalfHour), List<UnitSegment>> touching = [];
    private readonly ILookup<UnitQuantity, UnitSegment> standing;

    public UnitTimeline(IEnumerable<UnitSegment> segments)
    {
        UnitSegment[] ordered = UnitSegment.Merged(segments);
        standing = ordered.Where(segment => segment.IsStanding).ToLookup(segment => segment.Quantity);
        foreach (UnitSegment segment in ordered.Where(segment => !segment.IsStanding && segment.To > segment.From))
        {
            foreach (HalfHour time in segment.Range.Times)
            {
                (System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(touching, (segment.Quantity, time), out _) ??= []).Add(segment);
            }
        }
    }

    public bool Has(UnitQuantity quantity, HalfHour time) => touching.ContainsKey((quantity, time));

    /// <summary>Whether it is known when any of the half-hour's values were sent.</summary>
    public bool IsTimed(UnitQuantity quantity, HalfHour time) => Within(quantity, time) is [{ Notified: not UnitSegment.Untimed }, ..];

    /// <summary>Missing where less than half of the half-hour is covered.</summary>
    public double Final(UnitQuantity quantity, HalfHour time) => Mean([.. Within(quantity, time)], time);

    /// <summary>The final notification, with each acceptance in its place for as long as it lasts.</summary>
    public double Committed(HalfHour time) => Mean([.. Within(UnitQuantity.Pn, time), .. Within(UnitQuantity.Boa, time)], time);

    /// <summary>The value in real time, at position 0, and as known each number of hours before. Where none was known yet, the first that became known stands.</summary>
    public double[] ByLead(UnitQuantity quantity, HalfHour time)
    {
        UnitSegment[] sent = [.. Within(quantity, time)];
        var values = new double[LeadTimes.Longest + 1];
        values[0] = Mean(sent, time);
        for (int lead = 1, known = sent.Length; lead < values.Length; lead++)
        {
            values[lead] = values[lead - 1];
            while (known > 0 && sent[known - 1].Notified > (long)(time.Index - (2 * lead)) * Length)
            {
                long last = sent[known - 1].Notified;
                known = Array.FindLastIndex(sent, known - 1, segment => segment.Notified < last) + 1;
                values[lead] = Mean(sent.AsSpan(0, known), time) is var earlier and not double.NaN ? earlier : values[lead];
            }
        }

        return values;
    }

    /// <param name="segments">Each stands over those before it.</param>
    private static double Mean(ReadOnlySpan<UnitSegment> segments, HalfHour time)
    {
        double sum = 0, covered = 0;
        for (long from = (long)time.Index * Length, end = from + Length; from < end;)
        {
            (long to, int top) = (end, -1);
            for (int i = segments.Length - 1; i >= 0 && top < 0; i--)
            {
                top = segments[i].From <= from && from < segments[i].To ? i : -1;
                to = top >= 0 ? Math.Min(to, segments[i].To) : segments[i].From > from ? Math.Min(to, segments[i].From) : to;
            }

            if (top >= 0)
            {
                sum += segments[top].LevelAt((from + to) / 2.0) * (to - from);
                covered += to - from;
            }

            from = to;
        }

        return 2 * covered >= Length ? sum / covered : double.NaN;
    }

    /// <summary>In order of notice. Of the standing values, those from the last before the longest lead time on.</summary>
    private IEnumerable<UnitSegment> Sent(UnitQuantity quantity, HalfHour time)
    {
        long start = (long)time.Index * Length;
        UnitSegment[] begun = [.. standing[quantity].Where(segment => segment.From < start + Length)];
        int first = Array.FindLastIndex(begun, segment => segment.From <= start && segment.Notified <= start - (2L * LeadTimes.Longest * Length));
        return begun.Skip(first).Concat(touching.GetValueOrDefault((quantity, time)) ?? []).OrderBy(segment => segment.Notified);
    }

    private List<UnitSegment> Within(UnitQuantity quantity, HalfHour time) => standing.Contains(quantity) ? [.. Sent(quantity, time)] : touching.GetValueOrDefault((quantity, time)) ?? [];
}

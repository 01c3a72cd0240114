namespace Twin.Models;

/// <summary>The errors of all balancing units, summed by part and lead time. A half-hour in which no unit has an error is missing.</summary>
internal sealed class UnitErrors
{
    public static readonly ErrorParts[] Parts = [ErrorParts.UnitWind, ErrorParts.Interconnector, ErrorParts.UpwardReserve, ErrorParts.DownwardReserve];

    private const byte Format = 1;

    private readonly Series[] sums;

    private UnitErrors(Series[] sums) => this.sums = sums;

    public static UnitErrors None { get; } = Joined([]);

    public Series this[ErrorParts part, int lead] => sums[Position(part, lead)];

    public static UnitErrors Of(SystemData data, HalfHourRange range)
    {
        double[][] sums = [.. Enumerable.Range(0, Parts.Length * LeadTimes.Longest).Select(_ => Series.Missing(data.Segments.Count == 0 ? 0 : range.Length))];
        foreach ((string id, UnitSegment[] segments) in data.Segments.OrderBy(unit => unit.Key, StringComparer.Ordinal))
        {
            (UnitClass kind, var unit) = (SystemData.ClassOf(id, data.Classes), new UnitTimeline(segments));
            foreach (HalfHour time in kind == UnitClass.Excluded ? [] : range.Times)
            {
                foreach ((ErrorParts part, int lead, double error) in kind switch { UnitClass.Wind => OfWind(unit, time), UnitClass.Interconnector => OfInterconnector(unit, time), _ => OfDispatchable(unit, time) })
                {
                    ref double sum = ref sums[Position(part, lead)][time - range.Start];
                    sum = double.IsNaN(sum) ? error : double.IsNaN(error) ? sum : sum + error;
                }
            }
        }

        // To seven digits, as they are stored.
        return new UnitErrors(Array.ConvertAll(sums, values => new Series(range.Start, values).Map(value => (float)value)));
    }

    public static UnitErrors Joined(IReadOnlyList<UnitErrors> days)
    {
        HalfHourRange range = days.Aggregate(default(HalfHourRange), (all, day) => all.Cover(day.sums[0].Range));
        return new UnitErrors([.. Enumerable.Range(0, Parts.Length * LeadTimes.Longest).Select(position => Series.Layered(range, days.Select(day => day.sums[position])))]);
    }

    public static UnitErrors FromBytes(byte[] block) => BlockEncoding.Decode(block, Format, (reader, _) => new UnitErrors(reader.ReadList(reader.ReadCompactSeries)));

    public byte[] ToBytes() => BlockEncoding.Encode(Format, writer => writer.WriteList(sums, writer.WriteCompact));

    private static int Position(ErrorParts part, int lead) => (Array.IndexOf(Parts, part) * LeadTimes.Longest) + lead - 1;

    private static IEnumerable<(ErrorParts, int, double)> OfWind(UnitTimeline unit, HalfHour time)
    {
        (double[] forecast, double metered) = (unit.ByLead(UnitQuantity.Forecast, time), unit.Final(UnitQuantity.Metered, time));
        double counts = unit.Has(UnitQuantity.Boa, time) || unit.Has(UnitQuantity.Trade, time) ? 0 : 1;
        return LeadTimes.All.Select(lead => (ErrorParts.UnitWind, lead, counts * (forecast[lead] - metered)));
    }

    /// <summary>Final notifications alone say nothing of this error.</summary>
    private static IEnumerable<(ErrorParts, int, double)> OfInterconnector(UnitTimeline unit, HalfHour time)
    {
        (double[] notified, double counts) = (unit.ByLead(UnitQuantity.Pn, time), unit.Has(UnitQuantity.Trade, time) ? 0 : 1);
        return unit.IsTimed(UnitQuantity.Pn, time) ? LeadTimes.All.Select(lead => (ErrorParts.Interconnector, lead, counts * (notified[lead] - notified[0]))) : [];
    }

    private static IEnumerable<(ErrorParts, int, double)> OfDispatchable(UnitTimeline unit, HalfHour time)
    {
        if (!unit.Has(UnitQuantity.Metered, time))
        {
            yield break;
        }

        // A limit that was never declared is zero, unless the unit's meter shows otherwise.
        double metered = unit.Final(UnitQuantity.Metered, time), earlier = unit.Committed(time - 1);
        double[] Declared(UnitQuantity quantity, bool isNeeded = false) => Array.ConvertAll(unit.ByLead(quantity, time), value => double.IsNaN(value) && !isNeeded ? 0 : value);
        double[] pn = Declared(UnitQuantity.Pn, isNeeded: true), mel = Declared(UnitQuantity.Mel, metered > 0), mil = Declared(UnitQuantity.Mil, metered < 0), sel = Declared(UnitQuantity.Sel), sil = Declared(UnitQuantity.Sil);
        var state = new UnitState
        {
            Committed = unit.Committed(time),
            Metered = metered,
            NoticeMinutes = unit.Final(UnitQuantity.Ndz, time),
            EarlierCcl = Math.Min(unit.Final(UnitQuantity.Mel, time - 1), earlier),
            EarlierDccl = Math.Max(unit.Final(UnitQuantity.Mil, time - 1), earlier),
            IsTraded = unit.Has(UnitQuantity.Trade, time),
        };
        foreach (int lead in LeadTimes.All)
        {
            state = state with { Pn = new(pn[lead], pn[0]), Mel = new(mel[lead], mel[0]), Mil = new(mil[lead], mil[0]), Sel = new(sel[lead], sel[0]), Sil = new(sil[lead], sil[0]) };
            yield return (ErrorParts.UpwardReserve, lead, state.UpwardError);
            yield return (ErrorParts.DownwardReserve, lead, state.DownwardError);
        }
    }
}

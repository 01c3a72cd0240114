namespace Twin.Models;

/// <summary>How far each ensemble member's weather moves a forecast from the single run's. Members keep their numbers up the network.</summary>
internal sealed record MemberSpread(int[] Numbers, PackedSeries Shifts)
{
    public HalfHourRange Range => Shifts.Range;

    /// <param name="shiftBy">The shift over a range, given the weather around that range.</param>
    /// <param name="weatherRange">The weather that a range needs.</param>
    /// <returns>Null where no ensemble is known.</returns>
    public static MemberSpread? Evaluate(ForecastContext context, Func<HalfHourRange, HalfHourRange> weatherRange, Func<HalfHourRange, WeatherFrame, Series> shiftBy)
    {
        IReadOnlyList<EnsembleMember> members = context.Weather.MembersAt(context.Issued);
        if (members.Count == 0)
        {
            return null;
        }

        HalfHourRange range = context.Horizon.Intersect(new HalfHourRange(context.Issued, members.Max(member => member.Weather.Range.End))), needed = weatherRange(range);
        return new MemberSpread(
            [.. members.Select(member => member.Number)],
            PackedSeries.Of(range, [.. context.Weather.ByMember(context.Issued, needed).Select(weather => shiftBy(range, weather))]));
    }

    /// <summary>Member by member. A part without that member or time is not shifted. Null for no parts.</summary>
    public static MemberSpread? Sum(IReadOnlyList<MemberSpread> parts, HalfHourRange within)
    {
        HalfHourRange range = parts.Aggregate(default(HalfHourRange), (all, part) => all.Cover(part.Range)).Intersect(within);
        int[] numbers = [.. parts.SelectMany(part => part.Numbers).Distinct().Order()];
        return range.IsEmpty ? null
            : parts is [var only] && only.Range == range ? only
            : new MemberSpread(numbers, PackedSeries.Of(range, [.. numbers.Select(number => SeriesExtensions.SumOfKnown(range, parts.Select(part => part.Of(number))))]));
    }

    public static MemberSpread Read(BinaryReader reader) => new(reader.ReadArray<int>(), PackedSeries.Read(reader));

    /// <summary>Empty for a member that there is not.</summary>
    public Series Of(int number) => Array.IndexOf(Numbers, number) is >= 0 and var member ? Shifts[member] : Series.Empty;

    public MemberSpread Map(Func<HalfHour, double, double> map) =>
        this with { Shifts = PackedSeries.Of(Range, [.. Numbers.Select((_, member) => Shifts[member]).Select(shift => Series.From(Range, time => map(time, shift[time])))]) };

    /// <summary>The members' mean shift, and their mean distance from it.</summary>
    public (Series Mean, Series Scatter) Summarise()
    {
        Series[] members = [.. Numbers.Select((_, member) => Shifts[member])];
        Series mean = SeriesExtensions.SumOfKnown(Range, members).Map(sum => sum / members.Length);
        return (mean, SeriesExtensions.SumOfKnown(Range, members.Select(member => member.Minus(mean).Map(Math.Abs))).Map(sum => sum / members.Length));
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<int>(Numbers);
        Shifts.Write(writer);
    }
}

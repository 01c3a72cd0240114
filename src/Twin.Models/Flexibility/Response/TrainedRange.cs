namespace Twin.Models;

/// <summary>The terms of the events that a model has seen in one direction. Both ends are allowed.</summary>
/// <param name="Events">Samples with the same terms count as one.</param>
internal sealed record TrainedRange(
    int Events, double LowestPrice, double HighestPrice, double ShortestNoticeHours, double LongestNoticeHours, double ShortestHours, double LongestHours)
{
    private const double Rounding = 1e-9;

    /// <summary>Null for no events.</summary>
    public static TrainedRange? Of(IEnumerable<EventTerms> events) => events.Distinct().ToArray() is { Length: > 0 } all
        ? new(all.Length, all.Min(one => one.PriceGbpKwh), all.Max(one => one.PriceGbpKwh), all.Min(one => one.NoticeHours), all.Max(one => one.NoticeHours), all.Min(one => one.Hours), all.Max(one => one.Hours))
        : null;

    public static TrainedRange Read(BinaryReader reader) =>
        new(reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());

    /// <summary>The nearest length, in half-hours, to have been trained on.</summary>
    public int Clamp(int halfHours) => Math.Clamp(halfHours, (int)(2 * ShortestHours), (int)(2 * LongestHours));

    public void Write(BinaryWriter writer)
    {
        writer.Write(Events);
        Array.ForEach([LowestPrice, HighestPrice, ShortestNoticeHours, LongestNoticeHours, ShortestHours, LongestHours], writer.Write);
    }

    /// <summary>Names every term that lies outside, with its range. Null where none does.</summary>
    public string? Refusal(EventTerms terms)
    {
        string? Outside(string term, double value, double lowest, double highest, string unit) => value >= lowest - Rounding && value <= highest + Rounding ? null
            : $"a {term} of {value:0.##########} {unit} is outside the range of the turn-{EnumNames.Of(terms.Direction)} events learnt from, {lowest:0.##########} to {highest:0.##########} {unit}";
        string?[] faults =
        [
            Outside("price", terms.PriceGbpKwh, LowestPrice, HighestPrice, "pounds a kWh"),
            Outside("notice", terms.NoticeHours, ShortestNoticeHours, LongestNoticeHours, "hours"),
            Outside("duration", terms.Hours, ShortestHours, LongestHours, "hours"),
        ];
        return string.Join("; ", faults.OfType<string>()) is { Length: > 0 } words ? words : null;
    }
}

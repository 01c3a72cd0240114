namespace Twin.Domain;

/// <summary>Which way demand is asked to move. The numbers are stored, and are the sign of the change.</summary>
internal enum Direction
{
    Down = -1,
    Up = 1,
}

/// <summary>What homes are asked to do, and for how much.</summary>
/// <param name="NoticeHours">From the request to the start.</param>
internal sealed record EventTerms(HalfHourRange Window, Direction Direction, double PriceGbpKwh, double NoticeHours)
{
    public const int LongestHours = 48;
    public const double HighestPriceGbpKwh = 100, LongestNoticeHours = 366 * 24;

    public double Hours => Window.Length / 2.0;

    /// <summary>When the homes were told.</summary>
    public HalfHour Announced => Window.Start - (int)(2 * NoticeHours);

    /// <exception cref="InputException">A term is out of range.</exception>
    public static EventTerms Checked(HalfHour start, HalfHour end, Direction direction, double priceGbpKwh, double noticeHours) =>
        end <= start ? throw new InputException($"the end ({end}) is not after the start ({start})")
        : end - start > 2 * LongestHours ? throw new InputException($"the event lasts {(end - start) / 2.0} hours, over the limit of {LongestHours}")
        : !(priceGbpKwh is >= 0 and <= HighestPriceGbpKwh) ? throw new InputException($"the price must be from 0 to {HighestPriceGbpKwh} pounds a kWh, not {priceGbpKwh}")
        : !(noticeHours is >= 0 and <= LongestNoticeHours) ? throw new InputException($"the notice must be from 0 to {LongestNoticeHours} hours, not {noticeHours}")
        : new EventTerms(new HalfHourRange(start, end), direction, priceGbpKwh, noticeHours);

    public bool Overlaps(EventTerms other) => !Window.Intersect(other.Window).IsEmpty;
}

/// <summary>An event in one portfolio's record.</summary>
internal sealed record PortfolioEvent(string Portfolio, EventTerms Terms);

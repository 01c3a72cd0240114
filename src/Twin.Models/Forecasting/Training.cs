namespace Twin.Models;

/// <summary>When a model was fitted and to how much, and so when it is next due.</summary>
internal readonly record struct Training(HalfHour FittedAt, HalfHourRange Range, int Rows)
{
    public const int LongestDays = 3 * 365;

    /// <summary>Less than two weeks of rows support no additive model.</summary>
    public const int FewestRows = 14 * HalfHour.PerDay;

    private const int LongestRefitDays = 28;

    public int Days => Rows / HalfHour.PerDay;

    public static Training Of(HalfHour fittedAt, Series history) => new(fittedAt, history.KnownRange(), history.CountKnown());

    public static Training Read(BinaryReader reader) => new(reader.ReadHalfHour(), reader.ReadRange(), reader.ReadInt32());

    /// <summary>Whether a weather variable is known for enough of the history, a week and a quarter of it, to learn its effect.</summary>
    public static bool IsCovered(Series history, Series variable)
    {
        int covered = 0;
        for (HalfHour time = history.Start; time < history.Range.End; time++)
        {
            covered += double.IsNaN(history[time] + variable[time]) ? 0 : 1;
        }

        return covered >= Math.Max(HalfHour.PerWeek, history.CountKnown() / 4);
    }

    /// <summary>The last whole days of the history, about a quarter of it, on which a first model is tried out of sample.</summary>
    public HalfHourRange HoldOut()
    {
        HalfHour end = (Range.End + HalfHour.PerDay - 1).UtcMidnight;
        return new(end.PlusDays(-Math.Clamp(Days / 4, 1, ErrorSamples.Days)), end);
    }

    /// <summary>A refit is due once the history may have grown by a quarter, and daily while it is too short for a model.</summary>
    public bool IsDue(HalfHour midnight) => midnight >= FittedAt.PlusDays(Rows < FewestRows ? 1 : Math.Min(Days / 4, LongestRefitDays));

    public void Write(BinaryWriter writer)
    {
        writer.Write(FittedAt);
        writer.Write(Range);
        writer.Write(Rows);
    }
}

namespace Twin.Models;

internal enum KindOfDay : byte
{
    Working,
    Saturday,
    SundayOrHoliday,
}

/// <summary>Lays a series out as a table with a row for each local day and a column for each half-hour on the wall clock.</summary>
internal sealed class DayGrid
{
    public const int Slots = HalfHour.PerDay;

    private readonly bool[] festive;

    public DayGrid(HalfHourRange range, LocalCalendar calendar)
    {
        DateOnly first = calendar.ToLocal(range.Start).Date;
        int CellAt(int i)
        {
            LocalHalfHour local = calendar.ToLocal(range.Start + i);
            return Math.Max(0, ((local.Date.DayNumber - first.DayNumber) * Slots) + local.OfDay);
        }

        Cells = new int[range.Length];
        for (int from = 0; from < range.Length; from += HalfHour.PerWeek)
        {
            int last = Math.Min(range.Length, from + HalfHour.PerWeek) - 1, cell = CellAt(from);
            bool clockChanges = CellAt(last) - cell != last - from;
            for (int i = from; i <= last; i++)
            {
                Cells[i] = clockChanges ? CellAt(i) : cell + i - from;
            }
        }

        Days = (Cells.Max() / Slots) + 1;
        (Kinds, festive) = (new KindOfDay[Days], new bool[Days]);
        for (int day = 0; day < Days; day++)
        {
            DateOnly date = first.AddDays(day);
            bool holiday = calendar.IsHoliday(date);
            festive[day] = holiday || date is { Month: 12, Day: >= 24 } or { Month: 1, Day: <= 2 };
            Kinds[day] = holiday || date.DayOfWeek == DayOfWeek.Sunday ? KindOfDay.SundayOrHoliday
                : date.DayOfWeek == DayOfWeek.Saturday ? KindOfDay.Saturday
                : KindOfDay.Working;
        }
    }

    public int Days { get; }

    /// <summary>Each reading's place in a table. When the clocks go back, two readings share one.</summary>
    public int[] Cells { get; }

    public KindOfDay[] Kinds { get; }

    /// <summary>Whether the reading falls on a holiday or around Christmas, when habits are not the usual ones.</summary>
    public bool IsFestive(int i) => festive[Cells[i] / Slots];

    /// <summary>A table of missing values.</summary>
    public float[] NewTable()
    {
        float[] table = GC.AllocateUninitializedArray<float>(Days * Slots);
        Array.Fill(table, float.NaN);
        return table;
    }
}

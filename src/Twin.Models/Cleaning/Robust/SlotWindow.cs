using System.Numerics;

namespace Twin.Models;

/// <summary>Some days of a <see cref="DayGrid"/> table, sorted within each half-hour of the day.</summary>
internal sealed class SlotWindow
{
    public const int MostDays = 28;
    private const int Slots = DayGrid.Slots;

    private readonly float[] sorted = new float[MostDays * Slots];
    private readonly int[] counts = new int[Slots];

    /// <summary>An insertion sort without branches, of many half-hours at once. Missing values sink to the end.</summary>
    public void Sort(float[] table, ReadOnlySpan<int> days)
    {
        var missing = new Vector<float>(float.PositiveInfinity);
        Span<Vector<float>> column = stackalloc Vector<float>[MostDays];
        for (int slot = 0; slot < Slots; slot += Vector<float>.Count)
        {
            Vector<int> count = Vector<int>.Zero;
            for (int row = 0; row < days.Length; row++)
            {
                var value = new Vector<float>(table, (days[row] * Slots) + slot);
                Vector<int> known = Vector.LessThan(value, missing);
                count -= known;
                value = Vector.ConditionalSelect(known, value, missing);
                for (int above = 0; above < row; above++)
                {
                    (column[above], value) = (Vector.MinNative(column[above], value), Vector.MaxNative(column[above], value));
                }

                column[row] = value;
            }

            count.CopyTo(counts, slot);
            for (int row = 0; row < days.Length; row++)
            {
                column[row].CopyTo(sorted, (row * Slots) + slot);
            }
        }
    }

    public void Quantile(double share, Span<float> result)
    {
        for (int slot = 0; slot < Slots; slot++)
        {
            result[slot] = counts[slot] == 0 ? float.NaN : sorted[((int)((share * (counts[slot] - 1)) + 0.5) * Slots) + slot];
        }

        FillEmptySlots(result);
    }

    /// <summary>The mean of the middle half: nearly as robust as the median, and smoother.</summary>
    public void MidMean(Span<float> result)
    {
        for (int slot = 0; slot < Slots; slot++)
        {
            int trimmed = (counts[slot] + 1) / 4;
            float sum = 0;
            for (int row = trimmed; row < counts[slot] - trimmed; row++)
            {
                sum += sorted[(row * Slots) + slot];
            }

            result[slot] = sum / (counts[slot] - (2 * trimmed));
        }

        FillEmptySlots(result);
    }

    /// <summary>Interpolates round the clock. A day with no values at all becomes zero.</summary>
    private void FillEmptySlots(Span<float> day)
    {
        if (!counts.AsSpan().ContainsAnyExcept(0))
        {
            day.Clear();
            return;
        }

        for (int slot = 0; slot < Slots; slot++)
        {
            if (counts[slot] == 0)
            {
                int back = 1, on = 1;
                for (; counts[(slot + Slots - back) % Slots] == 0; back++)
                {
                }

                for (; counts[(slot + on) % Slots] == 0; on++)
                {
                }

                day[slot] = float.Lerp(day[(slot + Slots - back) % Slots], day[(slot + on) % Slots], (float)back / (back + on));
            }
        }
    }
}

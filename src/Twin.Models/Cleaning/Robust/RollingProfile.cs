namespace Twin.Models;

/// <summary>Writes one or more daily profiles, end to end, that sum up the given days.</summary>
internal delegate void ProfileOf(ReadOnlySpan<int> days, Span<float> profiles);

/// <summary>Daily profiles that drift with the seasons: worked out on a window of days every so often, and interpolated between.</summary>
internal static class RollingProfile
{
    private const int Slots = DayGrid.Slots;

    /// <param name="usable">The days that may be learnt from, in order; at least one. A window reaches across any others.</param>
    /// <returns>A <see cref="DayGrid"/> table for each profile.</returns>
    public static float[][] Tables(int dayCount, int[] usable, int window, int stride, int profileCount, ProfileOf profileOf)
    {
        window = Math.Min(window, usable.Length);
        float[][] tables = [.. Enumerable.Range(0, profileCount).Select(_ => GC.AllocateUninitializedArray<float>(dayCount * Slots))];
        float[] earlier = new float[profileCount * Slots], later = new float[profileCount * Slots];
        int lastFirst = usable.Length - window, day = 0, earlierCentre = -1;
        for (int knot = (lastFirst + stride - 1) / stride; knot >= 0; knot--)
        {
            int first = Math.Max(0, lastFirst - (knot * stride)), centre = usable[first + (window / 2)];
            profileOf(usable.AsSpan(first, window), later);
            for (; day < (knot == 0 ? dayCount : centre); day++)
            {
                float share = earlierCentre < 0 ? 1 : Math.Min(1, (float)(day - earlierCentre) / (centre - earlierCentre));
                for (int profile = 0; profile < profileCount; profile++)
                {
                    Span<float> row = tables[profile].AsSpan(day * Slots, Slots);
                    ReadOnlySpan<float> from = earlier.AsSpan(profile * Slots, Slots), to = later.AsSpan(profile * Slots, Slots);
                    for (int slot = 0; slot < row.Length; slot++)
                    {
                        row[slot] = from[slot] + (share * (to[slot] - from[slot]));
                    }
                }
            }

            (earlier, later, earlierCentre) = (later, earlier, centre);
        }

        return tables;
    }
}

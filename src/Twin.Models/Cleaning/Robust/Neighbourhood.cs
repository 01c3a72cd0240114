namespace Twin.Models;

internal enum NeighbourMove
{
    None,

    /// <summary>One of them took up what this node lost, or the reverse.</summary>
    Opposite,

    /// <summary>Most of them moved as this node did, so the cause is real and shared.</summary>
    Alike,
}

/// <summary>Asks a node's siblings what they did when it shifted.</summary>
/// <param name="neighbours">Enumerated once, and only if there is something to ask.</param>
internal sealed class Neighbourhood(IEnumerable<Series> neighbours, HalfHour start)
{
    private const int DaysCompared = 7;

    private Series[]? read;

    /// <param name="shift">The node's change of level from <paramref name="from"/> up to <paramref name="to"/>.</param>
    /// <param name="level">The node's usual size.</param>
    public NeighbourMove Judge(int from, int to, double shift, double level)
    {
        int heard = 0, alike = 0;
        bool opposite = false;
        foreach (Series neighbour in read ??= [.. neighbours])
        {
            (double rise, double noise, double size) = EdgeAt(neighbour, start + from);
            (double fall, _, _) = EdgeAt(neighbour, start + to);
            if (double.IsNaN(rise))
            {
                continue;
            }

            // Both are positive where the neighbour went the node's way. An end that is not yet known contradicts nothing.
            double opening = Math.Sign(shift) * rise, closing = double.IsNaN(fall) ? opening : -Math.Sign(shift) * fall;
            double clear = Math.Max(3 * noise, 0.3 * Math.Abs(shift));
            heard++;
            opposite |= -opening > clear && -closing > clear / 2;
            alike += opening > 2 * noise && (opening + closing) / 2 * level > 0.35 * Math.Abs(shift) * size ? 1 : 0;
        }

        return 2 * alike > heard ? NeighbourMove.Alike : opposite ? NeighbourMove.Opposite : NeighbourMove.None;
    }

    /// <summary>The jump into a half-hour beyond that of the days before, how much those vary, and the size of the load.</summary>
    private static (double Jump, double Noise, double Size) EdgeAt(Series series, HalfHour time)
    {
        // Meters' clocks differ, so the jump may be up to a half-hour early or late.
        double JumpAt(HalfHour at) =>
            ((series[at] + (double.IsNaN(series[at + 1]) ? series[at] : series[at + 1])) - (series[at - 1] + series[at - 2])) / 2;
        Span<double> jumps = stackalloc double[DaysCompared];
        int count = 0;
        double size = 0;
        for (int day = 1; day <= DaysCompared; day++)
        {
            if (JumpAt(time.PlusDays(-day)) is var jump && double.IsFinite(jump))
            {
                jumps[count++] = jump;
                size += Math.Abs(series[time.PlusDays(-day)]);
            }
        }

        jumps = jumps[..count];
        double usual = Ranks.Median(jumps);
        foreach (ref double jump in jumps)
        {
            jump = Math.Abs(jump - usual);
        }

        return (JumpAt(time) - usual, 1.48 * Ranks.Median(jumps), size / count);
    }
}

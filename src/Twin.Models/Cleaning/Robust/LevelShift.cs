namespace Twin.Models;

/// <summary>A temporary change of level, from <paramref name="From"/> up to <paramref name="To"/>.</summary>
/// <param name="Worth">How much better it explains the readings than chance does.</param>
internal sealed record LevelShift(int From, int To, Fault Fault, double Worth)
{
    /// <summary>The true load is the shifted one times this, less <see cref="Offset"/>.</summary>
    public double Scale { get; init; } = 1;

    public double Offset { get; init; }

    public void Undo(Worksheet sheet)
    {
        for (int i = From; i < To; i++)
        {
            sheet.Correct(i, Fault, (sheet.Load[i] * Scale) - Offset);
        }
    }
}

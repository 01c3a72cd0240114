namespace Twin.Models;

/// <summary>A temporary change of level, from <paramref name="From"/> up to <paramref name="To"/>.</summary>
/// <param name="Worth">How much better it explains the readings than chance does.</param>
internal sealed record LevelShift(int From, int To, Fault Fault, double Worth)
{
    /// <summary>The true load is the shifted one times this, less <see cref="Offset"/>.</summary>
    public double Scale { get; init; } = 1;

    public double Offset { get; init; }

    /// <summary>The reading before <see cref="From"/> holds an unknown part of the shift.</summary>
    public bool OpensPartWay { get; init; }

    /// <summary>The reading before <see cref="To"/> does.</summary>
    public bool ClosesPartWay { get; init; }

    public void Undo(Worksheet sheet)
    {
        sheet.Discard(OpensPartWay ? From - 1 : From, From, Fault);
        sheet.Discard(ClosesPartWay ? To - 1 : To, To, Fault);
        for (int i = From; i < To; i++)
        {
            sheet.Correct(i, Fault, (sheet.Load[i] * Scale) - Offset);
        }
    }
}

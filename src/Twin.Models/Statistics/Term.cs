namespace Twin.Models;

/// <summary>One additive part of a model: a constant, a curve or a tensor surface, by the number of its margins.</summary>
internal sealed class Term
{
    public Term(string name, params SplineBasis[] margins)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(margins.Length, 2, nameof(margins));
        (Name, Margins) = (name, margins);
    }

    public string Name { get; }

    public SplineBasis[] Margins { get; }

    /// <summary>A column of whole numbers below <see cref="Levels"/>, each with a copy of the term. A negative one has none.</summary>
    public int? Factor { get; init; }

    public int Levels { get; init; } = 1;

    /// <summary>A column that multiplies the term.</summary>
    public int? Multiplier { get; init; }

    /// <summary>
    /// How many rows are worth one independent observation of this term. Residuals that are correlated in time mimic a
    /// slowly changing covariate, and without this allowance the term would be fitted to them.
    /// </summary>
    public double Redundancy { get; init; } = 1;

    public int Size => Margins.Aggregate(Levels, (size, margin) => size * margin.Size);

    public static Term Read(BinaryReader reader) => new(
        reader.ReadString(),
        reader.ReadList(() => new SplineBasis(
            reader.ReadByte(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadInt32(), reader.ReadBoolean(), reader.ReadByte(), reader.ReadDouble())))
    {
        Factor = ReadColumn(reader),
        Levels = reader.ReadInt32(),
        Multiplier = ReadColumn(reader),
        Redundancy = reader.ReadDouble(),
    };

    public void Write(BinaryWriter writer)
    {
        writer.Write(Name);
        writer.WriteList(Margins, margin =>
        {
            writer.Write(checked((byte)margin.Column));
            writer.Write(margin.Low);
            writer.Write(margin.High);
            writer.Write(margin.Size);
            writer.Write(margin.IsCyclic);
            writer.Write((byte)margin.PenaltyOrder);
            writer.Write(margin.Reach);
        });
        writer.Write(Factor ?? -1);
        writer.Write(Levels);
        writer.Write(Multiplier ?? -1);
        writer.Write(Redundancy);
    }

    private static int? ReadColumn(BinaryReader reader) => reader.ReadInt32() is var column and >= 0 ? column : null;
}

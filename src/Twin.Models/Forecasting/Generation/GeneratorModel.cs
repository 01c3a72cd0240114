using static Twin.Models.GeneratorFeatures;

namespace Twin.Models;

/// <summary>A generator's output as a share of its capacity. Immutable.</summary>
/// <param name="Gam">Null where readings or weather were too few to fit one.</param>
/// <param name="Climate">The mean load factor, for times without weather. Null where the default model stands in.</param>
/// <param name="UsualModifier">Fills gaps in the temperature or wind direction; NaN where the model reads neither.</param>
/// <param name="ClimateMiss">The mean absolute error of <paramref name="Climate"/>, over the mean of <see cref="ErrorShape(GeneratorFeatures, double[])"/>.</param>
internal sealed record GeneratorModel(FuelClass Fuel, Training Training, Gam? Gam, Climatology? Climate, double UsualModifier, double ClimateMiss) : IFittedModel
{
    private const double HalfLifeDays = 365, DefaultClimateMiss = 0.45;
    private const int RobustPasses = 2;

    public bool IsDefault => Climate is null;

    public bool IsFull => Gam is not null;

    public bool UsesWeather => Fuel != FuelClass.Other && (IsDefault || Gam is not null);

    public string Name => Fuel switch { FuelClass.Solar => "solar", FuelClass.Wind => "wind", _ => "profile" };

    /// <param name="loadFactors">From the first value to the last; may be empty.</param>
    public static GeneratorModel Fit(ForecastContext context, Series loadFactors)
    {
        FuelClass fuel = context.Node.FuelClass;
        var training = Training.Of(context.Issued, loadFactors);
        if (training.Rows < Training.FewestRows)
        {
            return new GeneratorModel(fuel, new Training(context.Issued, default, 0), null, null, double.NaN, DefaultClimateMiss);
        }

        GeneratorFeatures features = Known(context, fuel, loadFactors.Range);
        var climate = Climatology.Of(loadFactors);
        double[] usual = climate.Fill(Series.Empty, loadFactors.Range, persists: false);
        double climateMiss = Sample.MeanAbsolute([.. usual.Select((mean, row) => loadFactors.Values[row] - mean)]) / ErrorShape(features, usual).Average();
        var model = new GeneratorModel(fuel, training, null, climate, double.NaN, double.IsFinite(climateMiss) ? climateMiss : 0);

        bool Covers(int column) => features.Columns[column] is { } values && Training.IsCovered(loadFactors, new Series(loadFactors.Start, values));
        double[] response = [.. usual.Select((_, row) => features.LacksDrive(row) || features.IsNight(row) ? double.NaN : loadFactors.Values[row])];
        if ((fuel != FuelClass.Other && !Covers(Drive)) || Sample.Known(response).Length < HalfHour.PerDay)
        {
            return model;
        }

        List<Term> terms = GeneratorTerms.For(features, training, Covers(Modifier));
        model = model with { UsualModifier = Covers(Modifier) ? Sample.RoughMedian(features.Columns[Modifier]) : double.NaN };
        return model with { Gam = GamFitter.Fit(terms, model.Filled(features), response, Smoothing.Recency(response.Length, HalfLifeDays), RobustPasses) };
    }

    /// <summary>What the size of an error is proportional to: daylight for solar, and the steepness of the power curve for wind.</summary>
    public static double[] ErrorShape(GeneratorFeatures features, double[] loadFactors) => [.. loadFactors.Select((share, row) => ErrorShape(features, row, share))];

    public static double ErrorShape(GeneratorFeatures features, int row, double share) => features.Fuel switch
    {
        FuelClass.Solar => features.IsNight(row) ? 0 : SolarErrorShape(Math.Max(0, features.Columns[SunHeight][row]), share),
        FuelClass.Wind => 0.08 + Math.Sqrt(share * (1 - share)),
        _ => 1,
    };

    public static GeneratorModel Read(BinaryReader reader) => new(
        (FuelClass)reader.ReadByte(),
        Training.Read(reader),
        reader.ReadBoolean() ? Gam.Read(reader) : null,
        reader.ReadBoolean() ? Climatology.Read(reader) : null,
        reader.ReadDouble(),
        reader.ReadDouble());

    /// <summary>How many times these errors those of climatology are.</summary>
    public double MostGrowth(Series errors) => Sample.MeanAbsolute(errors.Values) is > 0 and var miss ? Math.Max(1, ClimateMiss / miss) : 1;

    /// <summary>A load factor from 0 to 1 for every row.</summary>
    public double[] Predict(Node generator, GeneratorFeatures features)
    {
        double[] shares = Climate is null ? DefaultOutput.LoadFactorsOf(generator, features)
            : Gam?.Predict(Filled(features), features.Range.Length, row => !features.LacksDrive(row) && !features.IsNight(row)) ?? Series.Missing(features.Range.Length);
        for (int row = 0; row < shares.Length; row++)
        {
            shares[row] = features.IsNight(row) ? 0 : Math.Clamp(double.IsNaN(shares[row]) ? Climate![features.Range.Start + row] : shares[row], 0, 1);
        }

        return shares;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write((byte)Fuel);
        Training.Write(writer);
        writer.Write(Gam is not null);
        Gam?.Write(writer);
        writer.Write(Climate is not null);
        Climate?.Write(writer);
        writer.Write(UsualModifier);
        writer.Write(ClimateMiss);
    }

    /// <summary>Largest under a high sun and broken cloud, when output is neither near nothing nor near capacity.</summary>
    private static double SolarErrorShape(double sunHeight, double share) =>
        0.01 + (0.4 * Sun.ClearSky(sunHeight) / 1000) + (0.6 * Math.Sqrt(share * sunHeight) * (1 - share));

    private double[][] Filled(GeneratorFeatures features) =>
        [.. features.Columns.Select((values, column) => column == Modifier && values is not null ? Array.ConvertAll(values, v => double.IsNaN(v) ? UsualModifier : v) : values!)];
}

namespace Twin.Models;

/// <summary>Outages, plateaus and curtailment are a generator's real life, so only what it cannot do is a fault.</summary>
internal sealed class GeneratorLimits
{
    /// <summary>As shares of capacity: more than it can export, more than its auxiliaries can draw, and more than solar's night-time offset.</summary>
    private const double MostExport = 1.5, MostImport = 0.3, Generating = 0.02;

    /// <summary>Longer than any British summer's day.</summary>
    private const int ThroughTheNight = 40;

    private readonly Node generator;
    private readonly double[] capacity;

    /// <param name="sent">Each value holds until the next. Before the first, and without any, the node's capacity holds.</param>
    public GeneratorLimits(Node generator, Series sent, HalfHourRange range)
    {
        (this.generator, capacity) = (generator, new double[range.Length]);
        double latest = generator.CapacityMw ?? double.NaN;
        for (HalfHour time = sent.Length == 0 ? range.Start : HalfHour.Min(sent.Start, range.Start); time < range.End; time++)
        {
            latest = double.IsNaN(sent[time]) ? latest : sent[time];
            if (time >= range.Start)
            {
                capacity[time - range.Start] = latest > 0 ? latest : double.NaN;
            }
        }
    }

    public void Flag(Worksheet sheet)
    {
        // A capacity that ordinary readings exceed is itself what is wrong.
        for (int i = 0; i < sheet.Length; i++)
        {
            capacity[i] = sheet.Size > MostExport * capacity[i] ? double.NaN : capacity[i];
        }

        bool solar = generator.FuelClass == FuelClass.Solar;
        for (int from = 0; solar && from < sheet.Length;)
        {
            int to = FrozenRuns.EndOfRepeats(sheet.Raw, from, out int count);
            if (count >= ThroughTheNight && sheet.Raw[from] > Generating * (double.IsNaN(capacity[from]) ? sheet.Size : capacity[from]))
            {
                sheet.Discard(from, to, Fault.Stuck);
            }

            from = to;
        }

        for (int i = 0; i < sheet.Length; i++)
        {
            if (Math.Abs(sheet.Raw[i]) > MostExport * capacity[i])
            {
                sheet.Discard(i, i + 1, Fault.Spike);
            }
            else if (generator.FuelClass != FuelClass.Other && sheet.Raw[i] < -MostImport * capacity[i])
            {
                sheet.Correct(i, Fault.SignFlip, sheet.Generation[i] - sheet.Raw[i]);
            }
        }
    }

    /// <summary>Keeps a repair within what the generator can do. Other fuels than wind and sun may be storage, which imports.</summary>
    public double Clamp(int i, double mw) =>
        Math.Clamp(mw, generator.FuelClass == FuelClass.Other ? double.NegativeInfinity : 0, double.IsNaN(capacity[i]) ? double.PositiveInfinity : capacity[i]);
}

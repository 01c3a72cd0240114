namespace Twin.Host;

/// <summary>Random numbers that depend only on a seed and a position, so that any moment can be simulated without the ones before it.</summary>
internal readonly struct Noise(ulong seed)
{
    /// <summary>An independent source for the named thing.</summary>
    public Noise For(string name) => new(name.Aggregate(seed, (hash, c) => Mix(hash + c)));

    public Noise For(int number) => new(Mix(seed + (uint)number));

    /// <summary>From 0 up to 1.</summary>
    public double Uniform(int position = 0) => (Mix(seed ^ Mix((uint)position)) >> 11) / (double)(1UL << 53);

    public double Between(double lowest, double highest) => lowest + ((highest - lowest) * Uniform());

    /// <summary>Bell-shaped, with mean 0 and variance 1.</summary>
    public double White(int position) => 2 * (Uniform(3 * position) + Uniform((3 * position) + 1) + Uniform((3 * position) + 2) - 1.5);

    /// <summary>Wanders with variance 1, forgetting its past over <paramref name="halfHours"/>.</summary>
    public double Smooth(HalfHour time, int halfHours)
    {
        (int knot, int within) = Math.DivRem(time.Index, halfHours);
        (double next, double last) = double.SinCosPi(double.SinPi(0.5 * within / halfHours) * double.SinPi(0.5 * within / halfHours) / 2);
        return (last * White(knot)) + (next * White(knot + 1));
    }

    /// <summary>The SplitMix64 finaliser.</summary>
    private static ulong Mix(ulong value)
    {
        value += 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}

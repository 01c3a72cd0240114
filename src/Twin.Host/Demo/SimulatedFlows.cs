namespace Twin.Host;

/// <summary>Simulated demand: a mix of homes and businesses that feels the cold and the dark, and drifts over the weeks.</summary>
internal sealed class SimulatedDemand(double sizeMw, Noise noise)
{
    private readonly double homes = noise.For("homes").Between(0.15, 0.95), heating = noise.For("heating").Between(0.008, 0.03), evening = noise.For("evening").Between(17.5, 19);
    private readonly Noise drift = noise.For("drift"), habit = noise.For("habit"), jitter = noise.For("jitter");

    public double At(HalfHour time, LocalHalfHour local, Conditions weather)
    {
        double hour = (local.OfDay + 0.5) / 2;
        bool restDay = LocalCalendar.England.IsRestDay(local.Date);
        double awake = Step(hour - (restDay ? 8 : 6.8)) * Step(23 - hour), dark = Math.Exp(-weather.IrradianceWm2 / 80);
        double domestic = 0.3 + (0.22 * awake) + (0.1 * Bump(hour, restDay ? 11 : 8, 1.5)) + (0.3 * Bump(hour, evening, 2)) + (0.08 * awake * dark);
        double business = 0.38 + ((restDay ? 0.12 : 0.55) * Step(hour - 7.8) * Step(17.8 - hour));
        double cold = 1 + (heating * Math.Max(0, 15 - weather.TemperatureC)) + (0.01 * Math.Max(0, weather.TemperatureC - 21));
        double wander = 1 + (0.06 * drift.Smooth(time, 45 * HalfHour.PerDay)) + (0.02 * habit.Smooth(time, 10)) + (0.015 * jitter.White(time.Index));
        return sizeMw * ((homes * domestic) + ((1 - homes) * business)) * cold * wander;
    }

    private static double Step(double hours) => 1 / (1 + Math.Exp(-2 * hours));

    private static double Bump(double hour, double centre, double width) => Math.Exp(-0.5 * (hour - centre) * (hour - centre) / (width * width));
}

/// <summary>Simulated export, by fuel.</summary>
internal sealed class SimulatedGeneration(Node generator, Noise noise)
{
    private readonly FuelClass fuel = generator.FuelClass;
    private readonly double capacity = generator.CapacityMw ?? 0, siting = noise.For("siting").Between(0.85, 1.05);

    public double At(HalfHour time, LocalHalfHour local, Conditions weather) => capacity * Math.Clamp(
        fuel switch
        {
            // Tilted panels gain most over flat ground when the sun is low.
            FuelClass.Solar => siting * weather.IrradianceWm2 / 1000 * (1 + (0.7 * Math.Exp(-3 * Math.Max(0, weather.SunHeight)))) * (1 + (0.1 * noise.Smooth(time, 2))),
            FuelClass.Wind => 1.03 / (1 + Math.Exp(-0.75 * ((1.55 * siting * weather.WindMs) + (0.5 * noise.Smooth(time, 3)) - 8.5))) - 0.03,
            _ => (0.55 * siting) + (local.OfDay is >= 14 and < 42 ? 0.15 : 0) + (0.05 * noise.Smooth(time, 200)),
        },
        0,
        1);
}

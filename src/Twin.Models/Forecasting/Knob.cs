namespace Twin.Models;
internal static class Knob { public static double Get(string name, double usual) => Environment.GetEnvironmentVariable("K_" + name) is { } v ? double.Parse(v, System.Globalization.CultureInfo.InvariantCulture) : usual; }

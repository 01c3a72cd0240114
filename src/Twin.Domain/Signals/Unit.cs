namespace Twin.Domain;

/// <summary>What a signal measures, in the order in which each is preferred as the source of active power.</summary>
internal enum Quantity
{
    ActivePower,
    Energy,
    ApparentPower,
    Current,
    ReactivePower,
    Voltage,
}

/// <param name="Factor">To MW, MWh, MVA, amps, MVAr or kV.</param>
internal sealed record Unit(string Symbol, Quantity Quantity, double Factor)
{
    private static readonly Unit[] All =
    [
        new("MW", Quantity.ActivePower, 1), new("kW", Quantity.ActivePower, 1e-3), new("W", Quantity.ActivePower, 1e-6), new("GW", Quantity.ActivePower, 1e3),
        new("MWh", Quantity.Energy, 1), new("kWh", Quantity.Energy, 1e-3), new("Wh", Quantity.Energy, 1e-6),
        new("MVA", Quantity.ApparentPower, 1), new("kVA", Quantity.ApparentPower, 1e-3),
        new("A", Quantity.Current, 1), new("kA", Quantity.Current, 1e3),
        new("MVAr", Quantity.ReactivePower, 1), new("kVAr", Quantity.ReactivePower, 1e-3), new("VAr", Quantity.ReactivePower, 1e-6),
        new("kV", Quantity.Voltage, 1), new("V", Quantity.Voltage, 1e-3),
    ];

    public static Unit Mw => All[0];

    /// <summary>A symbol or its common name, in any case; null for anything else.</summary>
    public static Unit? Find(string text)
    {
        string symbol = text.Trim().ToLowerInvariant() switch
        {
            "amp" or "amps" or "ampere" or "amperes" => "a",
            "volt" or "volts" => "v",
            "watt" or "watts" => "w",
            "megawatt" or "megawatts" => "mw",
            "kilowatt" or "kilowatts" => "kw",
            var other => other,
        };
        return Array.Find(All, unit => unit.Symbol.Equals(symbol, StringComparison.OrdinalIgnoreCase));
    }

    /// <exception cref="InputException">The text names no unit.</exception>
    public static Unit Parse(string text) =>
        Find(text) ?? throw new InputException($"unit {InputException.Quote(text)} is not one of {string.Join(", ", All.Select(unit => unit.Symbol))}");
}

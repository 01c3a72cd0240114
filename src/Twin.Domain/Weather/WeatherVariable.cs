namespace Twin.Domain;

/// <summary>The numbers are stored: never change one.</summary>
internal enum WeatherVariable
{
    /// <summary>°C.</summary>
    Temperature = 0,

    /// <summary>Global horizontal irradiance, W/m².</summary>
    Irradiance = 1,

    /// <summary>m/s.</summary>
    WindSpeed = 2,

    /// <summary>Degrees clockwise from north.</summary>
    WindDirection = 3,

    /// <summary>mm in the interval.</summary>
    Precipitation = 4,

    /// <summary>Per cent of the sky.</summary>
    Cloud = 5,
}

internal static class WeatherVariables
{
    // The limits are wide of any record. They catch other units, such as kelvin, and markers such as -999.
    private static readonly (string Column, double Lowest, double Highest)[] Facts =
    [
        ("temperature_c", -90, 70),
        ("irradiance_wm2", -50, 2000),
        ("wind_ms", 0, 120),
        ("wind_direction_deg", -360, 720),
        ("precipitation_mm", -1, 1000),
        ("cloud_pct", 0, 113),
    ];

    public static IReadOnlyList<WeatherVariable> All { get; } = Enum.GetValues<WeatherVariable>();

    /// <summary>The variable's column in a case folder.</summary>
    public static string Column(this WeatherVariable variable) => Facts[(int)variable].Column;

    /// <exception cref="InputException">The value is not physically possible.</exception>
    public static double Check(this WeatherVariable variable, double value)
    {
        (string column, double lowest, double highest) = Facts[(int)variable];
        return value >= lowest && value <= highest ? value : throw new InputException($"{column} is {value}, outside {lowest} to {highest}");
    }
}

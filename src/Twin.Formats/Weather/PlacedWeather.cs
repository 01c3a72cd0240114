using Twin.Domain;

namespace Twin.Formats;

/// <summary>One place's weather from an outside source, before it is given to one of the twin's sites.</summary>
/// <param name="Station">Null where the source names none.</param>
/// <param name="Issued">Null where the source does not say.</param>
internal sealed record PlacedWeather(string? Station, GeoPoint Place, DateTimeOffset? Issued, IReadOnlyList<WeatherColumn> Columns)
{
    /// <summary>The time of the last value; null where there is none.</summary>
    public HalfHour? Last => Columns.SelectMany(column => column.Values).Max(value => (HalfHour?)value.Time);

    /// <param name="issued">Null makes it observed weather.</param>
    /// <exception cref="InputException">A value is not physically possible.</exception>
    public List<WeatherRun> ToRuns(string site, DateTimeOffset? issued) => WeatherRow.ToRuns(Columns.SelectMany(column => column.Values.Select(value =>
        WeatherRow.Checked(site, value.Time, issued, column.Member, [.. WeatherVariables.All.Select(variable => variable == column.Variable ? value.Value : (double?)null)]))));
}

/// <param name="Values">In the twin's units, with an interval's value at its start.</param>
internal sealed record WeatherColumn(WeatherVariable Variable, int? Member, (HalfHour Time, double Value)[] Values)
{
    /// <summary>From a source whose radiation and precipitation are for the hour before their stamp.</summary>
    public static WeatherColumn Hourly(WeatherVariable variable, int? member, IReadOnlyList<HalfHour> stamps, IReadOnlyList<double?> values) => values.Count != stamps.Count
        ? throw new InputException($"{variable.Column()} has {values.Count} values for {stamps.Count} times")
        : new(variable, member, [.. stamps.Zip(values).Where(one => one.Second is not null)
            .Select(one => (one.First - (variable is WeatherVariable.Irradiance or WeatherVariable.Precipitation ? 2 : 0), Math.Round(one.Second!.Value, 6)))]);
}

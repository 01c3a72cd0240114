using Twin.Domain;
using Twin.Models;

namespace Twin.Grains;

/// <summary>Reads what units used themselves, and prepares their portfolio's baselines.</summary>
internal sealed class UnitReadings(FlexServices services)
{
    /// <summary>Each unit's meter less those behind it, so that a charger inside a metered home is counted once.</summary>
    public async Task<(FlexUnit Unit, Series Kwh)[]> OwnUseAsync(IReadOnlyList<FlexUnit> units, HalfHourRange range)
    {
        ILookup<string, FlexUnit> behind = await services.Units.BehindAsync(units.Select(unit => unit.Id));
        Dictionary<string, Series> meters = await services.Meters.ReadAsync(units.Concat(behind.SelectMany(inner => inner)).Select(unit => unit.Id).Distinct(), range);

        // Once a charger has left, its use is the home's again.
        Series Inner(FlexUnit unit) => meters.GetValueOrDefault(unit.Id)?.KnownRange() is { IsEmpty: false } known
            ? Series.From(new HalfHourRange(known.Start, range.End), time => time >= unit.Left ? 0 : meters[unit.Id][time])
            : Series.Empty;
        return [.. units.Select(unit => (unit, FlexData.OwnUse(meters.GetValueOrDefault(unit.Id, Series.Empty), behind[unit.Id].Select(Inner))))];
    }

    /// <param name="hasEvents">False for a control unit, whose days are all ordinary.</param>
    public async Task<Baseliner> BaselinerAsync(string portfolio, BaselineRule rule, DateOnly day, int days, bool hasEvents = true)
    {
        (_, Network network, LocalCalendar calendar) = await services.Networks.CurrentAsync();
        IEnumerable<FlexEvent> events = hasEvents ? await services.Events.OfPortfolioAsync(portfolio) : [];
        return new Baseliner(rule, calendar, day, days, await services.Weather.ReadAsync(network.WeatherSiteOf(portfolio)), EventDays.Of(events.Select(held => held.Terms), calendar));
    }
}

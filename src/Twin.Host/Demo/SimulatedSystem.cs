namespace Twin.Host;

/// <summary>Simulated national demand and wind with their forecasts, and a few balancing units that now and then fail.</summary>
internal sealed class SimulatedSystem(Noise noise)
{
    private const int HistoryDays = 91, BetweenIssues = 6, Ahead = 96, Block = 8;
    private const double WindCapacityMw = 22_000, EmbeddedWindCapacityMw = 6500;

    private static readonly (string Id, double ExportMw, double ImportMw)[] Units =
        [("simulated-gas-1", 850, 0), ("simulated-gas-2", 420, 0), ("simulated-gas-3", 640, 0), ("simulated-store", 300, -300), ("simulated-smelter", 0, -180), ("simulated-link", 2000, -2000)];

    /// <inheritdoc cref="SystemData.KnownSince"/>
    public SystemData KnownSince(HalfHour? before, HalfHour now)
    {
        var fresh = new HalfHourRange(before ?? HalfHour.Max(now.PlusDays(-HistoryDays), HalfHour.Supported.Start.PlusDays(3)), now);
        IEnumerable<HalfHour> blocks = new HalfHourRange(fresh.Start - Block, now + Ahead).Times.Where(time => time.Index % Block == 0);
        return (SystemData.Of(Units.SelectMany(unit => blocks.SelectMany(start => Segments(unit, start, noise.For(unit.Id).For(start.Index))).Select(segment => (unit.Id, segment)))) with
        {
            Classes = Units.ToDictionary(unit => unit.Id, unit => IsLink(unit.Id) ? UnitClass.Interconnector : UnitClass.Dispatchable),
            Series =
            [
                new(SystemQuantity.Demand, null, Series.From(fresh, Demand)),
                new(SystemQuantity.Wind, null, Series.From(fresh, time => WindCapacityMw * LoadFactor(Windiness(time)))),
                .. fresh.Times.Select(time => time + 1).Where(time => time.Index % BetweenIssues == 0).SelectMany(Forecasts),
            ],
        }).KnownSince(before, now);
    }

    private static bool IsLink(string unit) => unit == Units[^1].Id;

    private static double LoadFactor(double windiness) => 0.85 / (1 + Math.Exp(0.5 - (1.3 * windiness)));

    private static double Activity(HalfHour time) => 0.5 - (0.35 * double.CosPi((time.OfUtcDay - 5) / 24.0)) - (0.15 * double.CosPi((time.OfUtcDay - 5) / 12.0));

    /// <summary>A unit notifies four hours at a time on the day before. It may lose its limit at any notice, or fall short without one.</summary>
    private static IEnumerable<UnitSegment> Segments((string Id, double ExportMw, double ImportMw) unit, HalfHour start, Noise chance)
    {
        UnitSegment Flat(UnitQuantity quantity, double mw, int? halfHoursNotice) =>
            UnitSegment.Checked(quantity, start.Start, (start + Block).Start, Math.Round(mw), Math.Round(mw), halfHoursNotice is { } notice ? (start - notice).Start : null);
        double planned = double.Lerp(unit.ImportMw, unit.ExportMw, 0.5 + (0.9 * (Activity(start + (Block / 2)) - 0.5)));
        (int notice, double left) = ((int)(chance.Uniform(1) * HalfHour.PerDay), chance.Uniform(2) < 0.02 + (0.06 * Activity(start)) ? chance.Uniform(3) : 1);
        yield return Flat(UnitQuantity.Pn, planned, 60);
        if (IsLink(unit.Id))
        {
            yield return Flat(UnitQuantity.Pn, planned + (220 * chance.White(2)), notice);
            yield break;
        }

        foreach ((UnitQuantity limit, UnitQuantity stable, double mw) in new[] { (UnitQuantity.Mel, UnitQuantity.Sel, unit.ExportMw), (UnitQuantity.Mil, UnitQuantity.Sil, unit.ImportMw) }.Where(side => side.Item3 != 0))
        {
            yield return Flat(limit, mw, 60);
            yield return Flat(stable, 0.1 * mw, 60);
            foreach (UnitSegment loss in left < 1 ? [Flat(limit, left * mw, notice)] : Array.Empty<UnitSegment>())
            {
                yield return loss;
            }
        }

        foreach (HalfHour time in HalfHourRange.Of(start, Block).Times)
        {
            double metered = Math.Round(Math.Clamp(planned, left * unit.ImportMw, left * unit.ExportMw) * (chance.Uniform(4) < 0.01 ? 0.6 : 1 + (0.01 * chance.White(time.Index))), 1);
            yield return UnitSegment.Checked(UnitQuantity.Metered, time.Start, (time + 1).Start, metered, metered, null);
        }
    }

    private double Demand(HalfHour time) =>
        Math.Round(21_000 + (4000 * double.CosPi(2 * ((time.Index / 48.0) - 20) / 365.2422)) + (13_000 * Activity(time)) + (900 * noise.For("demand").Smooth(time, 100)));

    private double Windiness(HalfHour time) => (0.9 * noise.For("wind").Smooth(time, 70)) + (0.3 * noise.For("gusts").Smooth(time, 10));

    /// <summary>Errors grow with the lead time; demand's are largest by day, and wind's at middling speeds.</summary>
    private IEnumerable<SystemSeries> Forecasts(HalfHour issued)
    {
        var range = HalfHourRange.Of(issued, Ahead);
        double Error(string name, HalfHour time) => Math.Sqrt((time - issued + 4.0) / HalfHour.PerDay) * ((0.9 * noise.For(name).Smooth(time, 14)) + (0.4 * noise.For(name).For(issued.Index).Smooth(time, 20)));
        Series windShare = Series.From(range, time => LoadFactor(Windiness(time) + (0.25 * Error("wind error", time))));
        SystemSeries Of(SystemQuantity quantity, Series mw) => new(quantity, issued, mw.Map(Math.Round));
        SystemSeries[] daily =
        [
            Of(SystemQuantity.WindCapacity, Series.Constant(range, WindCapacityMw)),
            Of(SystemQuantity.EmbeddedWindCapacity, Series.Constant(range, EmbeddedWindCapacityMw)),
            Of(SystemQuantity.EmbeddedWind, windShare.Map(share => 0.8 * share * EmbeddedWindCapacityMw)),
        ];
        return
        [
            Of(SystemQuantity.Demand, Series.From(range, time => Demand(time) + ((250 + (700 * Activity(time))) * Error("demand error", time)))),
            Of(SystemQuantity.Wind, windShare.Map(share => share * WindCapacityMw)),
            .. issued.OfUtcDay == 2 * BetweenIssues ? daily : [],
        ];
    }
}

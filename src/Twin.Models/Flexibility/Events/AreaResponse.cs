namespace Twin.Models;

/// <summary>What one group brings to a request.</summary>
/// <param name="LimitKwh">The most that it may still deliver in each half-hour of the window; missing is no limit.</param>
/// <param name="OwnQuantiles">From its provider's own model, in kWh at <see cref="AreaResponse.WorkingLevels"/>. Null takes the operator's.</param>
internal sealed record GroupOffer(FlexGroup Group, ClassOutlook[] Classes, Series LimitKwh, Series[]? OwnQuantiles = null)
{
    public Series BaselineKwh => Energy.Sum(Classes.Select(part => part.BaselineKwh));
}

/// <summary>Quantiles of the change in a node's domestic demand under an event, in kWh, from the groups below it.</summary>
internal sealed class AreaResponse
{
    /// <summary>Between the errors of different classes and providers. They share weather and little else; it is assumed, not learned.</summary>
    public const double Correlation = 0.5;

    private readonly HalfHourRange range;
    private readonly EventTerms terms;
    private readonly List<Part> parts = [];
    private readonly Dictionary<FlexGroup, (Series Free, Series Limited)> medians = [];

    /// <param name="models">Needed unless every offer has its own quantiles.</param>
    public AreaResponse(IReadOnlyList<GroupOffer> offers, EventTerms terms, ResponseModels? models, Series temperatureC, LocalCalendar calendar)
    {
        (this.terms, range, Offers) = (terms, ResponseCase.RangeOf(terms, calendar), offers);
        Dictionary<string, (Series[] Quantiles, Func<ClassOutlook, Series> ShareOf)> modelled = offers.Where(offer => offer.OwnQuantiles is null).SelectMany(offer => offer.Classes)
            .Where(part => part.BaselinedHomes > 0).GroupBy(part => part.AssetClass).ToDictionary(like => like.Key, like =>
            {
                var all = ClassOutlook.Sum(like.Key, [.. like]);
                var asked = new ResponseCase(terms, all.BaselineKwh.Slice(range), temperatureC, (int)Math.Min(int.MaxValue, all.BaselinedHomes));
                return (models!.For(like.Key, terms).Predict(asked, WorkingLevels, calendar), SharesOf([.. like]));
            });
        foreach (GroupOffer offer in offers)
        {
            ClassOutlook[] classes = [.. offer.Classes.Where(part => part.BaselinedHomes > 0)];
            Func<ClassOutlook, Series> shareOf = SharesOf(classes);
            Part[] free = [.. classes.Select(part => offer.OwnQuantiles is { } own
                ? new Part(offer.Group.Provider, part.AssetClass, Scaled(own, shareOf(part)))
                : new Part(null, part.AssetClass, Scaled(modelled[part.AssetClass].Quantiles, modelled[part.AssetClass].ShareOf(part))))];
            Part[] limited = offer.LimitKwh.CountKnown() == 0 || free.Length == 0 ? free : Limit(free, offer.LimitKwh);
            medians[offer.Group] = (Energy.Sum(free.Select(part => part.Quantiles[Median])), Energy.Sum(limited.Select(part => part.Quantiles[Median])));
            parts.AddRange(limited);
        }
    }

    /// <summary>The levels at which parts are held. Any other is interpolated.</summary>
    public static double[] WorkingLevels { get; } = [0.001, 0.003, 0.01, 0.025, .. ResponseModel.Ventiles, 0.975, 0.99, 0.997, 0.999];

    private static int Median => WorkingLevels.Length / 2;

    public IReadOnlyList<GroupOffer> Offers { get; }

    public HalfHourRange Range => range;

    public ClassOutlook[] Classes => [.. ClassOutlook.ByClass(Offers.SelectMany(offer => offer.Classes)).Where(part => part.BaselinedHomes > 0)];

    /// <summary>
    /// One model's parts move together, so their quantiles add. The operator's classes and each provider's own model are
    /// joined by a copula.
    /// </summary>
    /// <param name="assetClass">Null for the total.</param>
    public Series[] Quantiles(IReadOnlyList<double> levels, string? assetClass = null) => GaussianCopula.Sum(
        [.. parts.Where(part => part.AssetClass == (assetClass ?? part.AssetClass)).GroupBy(part => (part.Provider, part.Provider is null ? part.AssetClass : null)).Select(Added)],
        WorkingLevels,
        levels,
        Correlation);

    /// <summary>The group's median response in the direction asked for, and never below zero.</summary>
    public Series ExpectedKwh(FlexGroup group, bool withinLimits) =>
        Series.From(terms.Window, time => double.MaxNumber(0, (int)terms.Direction * (withinLimits ? medians[group].Limited : medians[group].Free)[time]));

    /// <summary>The quantiles when only a share of the response is called for. The baseline's own error stays.</summary>
    public static Series[] AtUptake(Series[] quantiles, Series median, double uptake) =>
        [.. quantiles.Select(quantile => Series.From(quantile.Range, time => quantile[time] - ((1 - uptake) * median[time])))];

    private static Series[] Added(IEnumerable<Part> together) => [.. WorkingLevels.Select((_, level) => Energy.Sum(together.Select(part => part.Quantiles[level])))];

    private Series[] Scaled(Series[] quantiles, Series by) => [.. quantiles.Select(quantile => Series.From(range, time => quantile[time] * by[time]))];

    /// <summary>Each part's share by the size of its baseline, or by its homes when none uses anything.</summary>
    private Func<ClassOutlook, Series> SharesOf(ClassOutlook[] all)
    {
        Series size = Energy.Sum(all.Select(part => part.BaselineKwh.Slice(range).Map(Math.Abs)));
        double homes = all.Sum(part => part.BaselinedHomes);
        return part => Series.From(range, time => size[time] > 0 ? Math.Abs(part.BaselineKwh[time]) / size[time] : part.BaselinedHomes / homes);
    }

    /// <summary>In the window no quantile passes the limit. Outside it, the rebound shrinks as the response has.</summary>
    private Part[] Limit(Part[] free, Series limitKwh)
    {
        Series[] totals = Added(free);
        double Kept(int level, HalfHour time) => (int)terms.Direction * totals[level][time] is var kwh && kwh > limitKwh[time] ? limitKwh[time] / kwh : 1;
        double response = totals[Median].Total(terms.Window), kept = Series.From(terms.Window, time => totals[Median][time] * Kept(Median, time)).Total(terms.Window);
        double uptake = (int)terms.Direction * response > 0 ? Math.Clamp(kept / response, 0, 1) : 1;
        return [.. free.Select(part =>
        {
            Series[] outside = AtUptake(part.Quantiles, part.Quantiles[Median], uptake);
            double[][] inside = [.. terms.Window.Times.Select(time => part.Quantiles.Select((quantile, level) => quantile[time] * Kept(level, time)).Order().ToArray())];
            return part with { Quantiles = [.. outside.Select((quantile, level) => Series.From(range, time => terms.Window.Contains(time) ? inside[time - terms.Window.Start][level] : quantile[time]))] };
        })];
    }

    /// <param name="Provider">Null for the operator's model.</param>
    private sealed record Part(string? Provider, string AssetClass, Series[] Quantiles);
}

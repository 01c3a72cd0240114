namespace Twin.Models;

/// <summary>Shares a request among groups in proportion to what each has left to give, and never past its limit.</summary>
internal static class Sharing
{
    /// <param name="response">Null where no model can say. A group's baseline then stands for what it might give.</param>
    /// <param name="committedKwh">What a group has already been asked for by stacked events.</param>
    public static (EventShare[] Shares, EventForecast? Forecast) Share(EventRequest request, IReadOnlyList<GroupOffer> offers, AreaResponse? response, Func<FlexGroup, Series> committedKwh)
    {
        HalfHourRange window = request.Terms.Window;
        Series[] spare = [.. offers.Select(offer =>
        {
            (Series most, Series committed) = (response?.ExpectedKwh(offer.Group, withinLimits: false) ?? offer.BaselineKwh.Map(Math.Abs), committedKwh(offer.Group));
            return Series.From(window, time => double.MinNumber(offer.LimitKwh[time], double.MaxNumber(0, most[time] - double.MaxNumber(0, committed[time]))));
        })];
        Series total = Energy.Sum(spare);
        double Called(HalfHour time) => request.Mw * Energy.KwhPerMw / total[time] is < 1 and var share ? share : 1;
        EventShare[] shares = [.. offers.Zip(spare, (offer, kwh) => new EventShare(offer.Group, Series.From(window, time => kwh[time] * Called(time) / Energy.KwhPerMw)))];

        // A group that has ruled out the whole window is not asked at all.
        shares = [.. shares.Where((_, group) => !window.Times.All(time => offers[group].LimitKwh[time] <= 0))];
        if (response is null)
        {
            return (shares, null);
        }

        double asked = shares.Sum(share => share.Mw.Total(window)) * Energy.KwhPerMw;
        double ShareOf(bool withinLimits) => offers.Sum(offer => response.ExpectedKwh(offer.Group, withinLimits).Total(window)) is > 0 and var kwh ? Math.Min(1, asked / kwh) : 1;
        Series[] ventiles = response.Quantiles(ResponseModel.Ventiles);
        return (shares, new EventForecast(
            response.Classes.Sum(part => part.BaselinedHomes), AreaResponse.AtUptake(ventiles, ventiles[ventiles.Length / 2], ShareOf(withinLimits: true)), ShareOf(withinLimits: false)));
    }
}

using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;
using Twin.Models;

namespace Twin.Host;

/// <summary>A provider's own units, their readings, baselines and limits. An admin may send them for anyone, but not read them.</summary>
internal static class UnitRoutes
{
    private const int UnitsInAPage = 10_000;

    public static void MapUnitRoutes(this RouteGroupBuilder api)
    {
        RouteGroupBuilder send = api.MapGroup("").WithTags("Units").RequireAuthorization(Permission.SendUnits), see = api.MapGroup("").WithTags("Units").RequireAuthorization(Permission.SeeUnits);
        send.MapPost("units", AddAsync).WithSummary("Add units, or replace those with their ids, all or none.");
        send.MapDelete("units/{unit}", RemoveAsync).WithSummary("Take a unit out of later events. Its readings and statements are kept.");
        send.MapPost("meters", AddMetersAsync).WithSummary("Store meter readings. 2xx means stored. A repeat changes nothing; a new value is a revision.");
        send.MapPost("limits", AddLimitsAsync).WithSummary("State the most that a portfolio will deliver in each half-hour. Later requests keep to it.");
        see.MapGet("limits", LimitsAsync).WithSummary("The limits that you have stated.");
        see.MapGet("units", ListAsync).OffersCsv().WithSummary("The units of one of your portfolios, with the reason for any that is set aside.");
        see.MapGet("units/{unit}/meters", MetersAsync).OffersCsv().WithSummary("A unit's half-hourly readings.");
        see.MapGet("units/{unit}/baseline", BaselineAsync).OffersCsv().WithSummary("A unit's baseline for a local `date`, today by default, explained in plain words.");
    }

    /// <exception cref="StatusException">It is not one of the user's.</exception>
    public static Node OwnPortfolio(this ClaimsPrincipal user, Network network, string? id) => FlexIntake.Reaches(user.Provider(), network, id ?? throw Problems.Missing("portfolio"))
        ? network.Portfolio(id)
        : throw StatusException.NotFound($"portfolio {InputException.Quote(id)} is not one of yours");

    private static async Task<Ok<ChangedReply>> AddAsync(UnitBody?[] units, ClaimsPrincipal user, FlexIntake intake, TwinClock clock) =>
        TypedResults.Ok(new ChangedReply(await intake.AddUnitsAsync(Problems.Each("units", units, body => body.ToUnit(clock.Current)), user.Provider())));

    private static async Task<NoContent> RemoveAsync(string unit, ClaimsPrincipal user, FlexServices services, FlexIntake intake)
    {
        await intake.RemoveUnitAsync(await OwnUnitAsync(unit, user, services));
        return TypedResults.NoContent();
    }

    private static async Task<Ok<ReadingsReply>> AddMetersAsync(MeterBody?[] meters, ClaimsPrincipal user, FlexIntake intake, TwinClock clock, TimeProvider realTime)
    {
        HalfHour latest = ApiLimits.LatestTime(clock, realTime);
        List<MeterPart> sent = Problems.Each("meters", meters, body => body.ToPart() is var part && part.Reading.HalfHour < latest
            ? part
            : throw new InputException($"time {InputException.Quote(body.Time)} is more than {ApiLimits.DaysAhead} days in the future"));
        ApiLimits.CheckSpan(sent.GroupBy(part => part.Unit, part => part.Reading.HalfHour));
        Dictionary<string, Series> whole = sent.Where(part => part.Minutes >= MeterReading.MinutesInAHalfHour).GroupBy(part => part.Unit).ToDictionary(
            unit => unit.Key, unit => MeterReading.ToHalfHours([.. unit.SelectMany(HalfHoursOf)], _ => MeterReading.MinutesInAHalfHour));
        return TypedResults.Ok(ReadingsReply.From(await intake.AddMetersAsync(new MeterBatch(whole, [.. sent.Where(part => part.Minutes < MeterReading.MinutesInAHalfHour)]), user.Provider()), []));
    }

    private static MeterReading[] HalfHoursOf(MeterPart part) => part.Minutes == MeterReading.MinutesInAHalfHour ? [part.Reading]
        : [new(part.Reading.Minute, part.Reading.Kwh / 2), new(part.Reading.Minute + MeterReading.MinutesInAHalfHour, part.Reading.Kwh / 2)];

    private static async Task<NoContent> AddLimitsAsync(LimitBody?[] limits, ClaimsPrincipal user, FlexServices services)
    {
        Network network = (await services.Networks.CurrentAsync()).Network;
        await services.Portfolios.WriteAsync(Problems.Each("limits", limits, body => body.ToLimit() with { Portfolio = user.OwnPortfolio(network, body.Portfolio).Id }));
        return TypedResults.NoContent();
    }

    private static async Task<Ok<LimitsReply>> LimitsAsync(string? from, string? to, ClaimsPrincipal user, FlexServices services)
    {
        Network network = (await services.Networks.CurrentAsync()).Network;
        List<FlexLimit> limits = await services.Portfolios.LimitsAsync(RouteValues.Range(from, to, services.Clock.Current, defaultDays: to is null ? 0 : 7));
        return TypedResults.Ok(new LimitsReply([.. limits.Where(limit => FlexIntake.Reaches(user.Provider(), network, limit.Portfolio)).Select(LimitBody.From)]));
    }

    private static async Task<Ok<UnitPage>> ListAsync(string? portfolio, string? after, ClaimsPrincipal user, FlexServices services, int limit = 1000)
    {
        string id = user.OwnPortfolio((await services.Networks.CurrentAsync()).Network, portfolio).Id;
        List<StoredUnit> found = await services.Units.PageAsync(id, after ?? "", limit is >= 1 and <= UnitsInAPage ? limit + 1 : throw new InputException($"limit must be from 1 to {UnitsInAPage}"));
        string? next = found.Count > limit ? $"{TwinApi.Root}/units{QueryString.Create("portfolio", id).Add("limit", $"{limit}").Add("after", found[limit - 1].Unit.Id)}" : null;
        return TypedResults.Ok(new UnitPage([.. found.Take(limit).Select(UnitReply.From)], next));
    }

    private static async Task<Ok<MetersReply>> MetersAsync(string unit, string? from, string? to, ClaimsPrincipal user, FlexServices services)
    {
        string id = (await OwnUnitAsync(unit, user, services)).Id;
        Series kwh = (await services.Meters.ReadAsync([id], RouteValues.Range(from, to, services.Clock.Current))).GetValueOrDefault(id, Series.Empty);
        return TypedResults.Ok(new MetersReply(id, [.. kwh.Range.Times.Where(time => !double.IsNaN(kwh[time])).Select(time => new MeterPoint(Wire.Time(time), Kwh(kwh[time])!.Value))]));
    }

    private static async Task<Ok<BaselineReply>> BaselineAsync(
        string unit, string? date, string? method, DateOnly? referenceFrom, DateOnly? referenceTo, ClaimsPrincipal user, FlexServices services, UnitReadings readings)
    {
        FlexUnit own = await OwnUnitAsync(unit, user, services);
        DateOnly day = date is null ? (await services.Networks.CurrentAsync()).Calendar.ToLocal(services.Clock.Current).Date : DateOnly.FromDateTime(RouteValues.Time("date", date).DateTime);
        Baseliner baseliner = await readings.BaselinerAsync(own.Portfolio, new BaselineBody(method, false, referenceFrom, referenceTo).ToRule(day), day, 1, hasEvents: !own.IsControl);
        Series kwh = (await readings.OwnUseAsync([own], baseliner.Needed.Cover(baseliner.Range)))[0].Kwh;
        (UnitBaseline baseline, BaselineExplanation why) = (baseliner.For(kwh), baseliner.Explain(kwh));
        return TypedResults.Ok(new BaselineReply(own.Id, day, baseline.SetAside, why.Summary, why.Parts.ToDictionary(part => part.Name, part => part.Meaning), [..
            baseliner.Range.Times.Select(time => new BaselinePoint(Wire.Time(time), Kwh(baseline.Kwh[time]), Kwh(kwh[time]), why.Parts.ToDictionary(part => part.Name, part => Kwh(part.Kwh[time]))))]));
    }

    /// <summary>To the seven digits that are stored.</summary>
    private static double? Kwh(double value) => double.IsFinite(value) ? (double)(decimal)(float)value : null;

    private static async Task<FlexUnit> OwnUnitAsync(string id, ClaimsPrincipal user, FlexServices services)
    {
        Network network = (await services.Networks.CurrentAsync()).Network;
        return (await services.Units.FindAsync([id, RouteValues.Unescaped(id)])).Values.FirstOrDefault(stored => FlexIntake.Reaches(user.Provider(), network, stored.Unit.Portfolio))?.Unit
            ?? throw StatusException.NotFound(FlexIntake.Unknown(id).Message);
    }
}

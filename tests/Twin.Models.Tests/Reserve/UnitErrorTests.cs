using CsCheck;
using Twin.Tests;

namespace Twin.Models.Tests;

public sealed class UnitErrorTests
{
    private static readonly HalfHour Noon = HalfHour.Parse("2024-02-05T12:00Z");

    /// <summary>Declared 500 MW at the lead time and 450 MW since. Stable from 200 MW, which was 180 MW.</summary>
    private static UnitState Generator(double committed, double metered, double earlier) =>
        new() { Pn = committed, Committed = committed, Metered = metered, Mel = new(500, 450), Sel = new(180, 200), EarlierCcl = earlier, EarlierDccl = earlier, NoticeMinutes = 60 };

    /// <summary>Declared 300 MW of import at the lead time and 260 MW since. Stable from 100 MW, which was 80 MW.</summary>
    private static UnitState Load(double committed, double metered, double earlier) =>
        new() { Pn = committed, Committed = committed, Metered = metered, Mil = new(-300, -260), Sil = new(-80, -100), EarlierCcl = earlier, EarlierDccl = earlier, NoticeMinutes = 60 };

    [Theory]
    [InlineData("ramping up from a sync", 150, 120, 50, 150 - 120, 150 - 120)]
    [InlineData("ramping down to a desync", 100, 120, 250, 500 - 450, 180 - 120)]
    [InlineData("steady under its stable limit", 150, 120, 150, 500 - 450, 180 - 120)]
    [InlineData("committed to its stable limit but metered under it", 200, 120, 50, 500 - 450, 180 - 120)]
    [InlineData("within 0.25 MW over its stable limit", 400, 200.2, 400, 500 - 450, 180 - 200)]
    [InlineData("0.3 MW over its stable limit, and so failing", 400, 200.3, 400, 500 - 200.3, 180 - 200)]
    [InlineData("within 0.25 MW of nothing, and so failing", 150, 0.2, 50, 500 - 0.2, 150 - 0.2)]
    [InlineData("over a tenth short", 400, 350, 400, 500 - 350, 180 - 200)]
    [InlineData("exactly a tenth short", 400, 360, 400, 500 - (450 - 40), 180 - 200)]
    [InlineData("committed to under 0.1 MW", 0.05, 0, 0.05, 500 - (450 - 0.05), 180 - 0)]
    [InlineData("delivering", 400, 405, 400, 500 - 450, 180 - 200)]
    [InlineData("still over a limit that has just fallen", 480, 470, 480, 500 - 470, 180 - 200)]
    public void A_generator(string state, double committed, double metered, double earlier, double upward, double downward)
    {
        UnitState unit = Generator(committed, metered, earlier);

        Assert.True(Math.Abs(upward - unit.UpwardError) + Math.Abs(downward - unit.DownwardError) < 1e-9, $"{state}: {unit.UpwardError} and {unit.DownwardError}");
    }

    [Theory]
    [InlineData("ramping from a sync", -70, -50, -20, -70 + 50, -70 + 50)]
    [InlineData("ramping to a desync", -40, -50, -150, -80 + 50, -300 + 260)]
    [InlineData("steady short of its stable limit", -70, -50, -70, -80 + 50, -300 + 260)]
    [InlineData("committed to its stable limit but metered short of it", -100, -50, -20, -80 + 50, -300 + 260)]
    [InlineData("over a tenth short", -200, -170, -200, -80 + 100, -300 + 170)]
    [InlineData("under a tenth short", -200, -190, -200, -80 + 100, -300 - (-260 - -10))]
    [InlineData("importing all that it should", -200, -205, -200, -80 + 100, -300 + 260)]
    [InlineData("still past a limit that has just shrunk", -280, -275, -280, -80 + 100, -300 + 275)]
    public void A_demand_side_unit(string state, double committed, double metered, double earlier, double upward, double downward)
    {
        UnitState unit = Load(committed, metered, earlier);

        Assert.True(Math.Abs(upward - unit.UpwardError) + Math.Abs(downward - unit.DownwardError) < 1e-9, $"{state}: {unit.UpwardError} and {unit.DownwardError}");
    }

    [Fact]
    public void A_bidirectional_unit_counts_its_lost_limits_and_not_its_stable_ones()
    {
        UnitState pumping = Load(-200, -200, -200) with { Mel = new(500, 450), Sel = new(180, 200) }, generating = Generator(400, 400, 400) with { Mil = new(-300, -260), Sil = new(-80, -100) };

        Assert.Equal((50, -40, 50, -40), (pumping.UpwardError, pumping.DownwardError, generating.UpwardError, generating.DownwardError));
    }

    [Fact]
    public void A_unit_at_rest_counts_only_if_it_was_due_to_run_or_can_start_in_twenty_minutes()
    {
        UnitState resting = Generator(0, 0, 0), restingLoad = Load(0, 0, 0) with { NoticeMinutes = 20 };

        Assert.Equal((0, 0), (resting.UpwardError, (restingLoad with { NoticeMinutes = 21 }).DownwardError));
        Assert.Equal((50, 0), ((resting with { NoticeMinutes = 20 }).UpwardError, (resting with { NoticeMinutes = 20 }).DownwardError));
        Assert.Equal(50, (resting with { Pn = new(300, 0) }).UpwardError);
        Assert.Equal((0, -40), (restingLoad.UpwardError, restingLoad.DownwardError));
    }

    [Fact]
    public void A_traded_unit_has_no_error_and_one_without_a_meter_has_a_missing_one()
    {
        Assert.Equal((0, 0), ((Generator(400, 100, 400) with { IsTraded = true }).UpwardError, (Load(-200, -20, -200) with { IsTraded = true }).DownwardError));
        Assert.Equal((double.NaN, double.NaN), (Generator(400, double.NaN, 400).UpwardError, Generator(400, double.NaN, 400).DownwardError));
    }

    [Fact]
    public void A_redeclaration_is_an_error_only_for_the_lead_times_before_it()
    {
        UnitErrors errors = Errors(
            ("gas", Flat(UnitQuantity.Pn, 300)), ("gas", Flat(UnitQuantity.Metered, 300)), ("gas", Flat(UnitQuantity.Mel, 500, hoursBefore: 20)), ("gas", Flat(UnitQuantity.Mel, 350, hoursBefore: 6)),
            ("unmetered", Flat(UnitQuantity.Pn, 90)), ("unmetered", Flat(UnitQuantity.Mel, 100, hoursBefore: 20)), ("unmetered", Flat(UnitQuantity.Mel, 0, hoursBefore: 2)),
            ("I_link", Flat(UnitQuantity.Pn, 1000, hoursBefore: 30)), ("I_link", Flat(UnitQuantity.Pn, 400, hoursBefore: 2)),
            ("I_traded", Flat(UnitQuantity.Pn, 1000, hoursBefore: 30)), ("I_traded", Flat(UnitQuantity.Pn, 0, hoursBefore: 2)), ("I_traded", Flat(UnitQuantity.Trade, 0)));

        Assert.Equal([0, 150, 150], new[] { 6, 7, 24 }.Select(lead => errors[ErrorParts.UpwardReserve, lead][Noon]));
        Assert.Equal([0, 600], new[] { 2, 3 }.Select(lead => errors[ErrorParts.Interconnector, lead][Noon]));
        Assert.Equal(double.NaN, Errors(("I_final", Flat(UnitQuantity.Pn, 400)))[ErrorParts.Interconnector, 4][Noon]);
    }

    [Fact]
    public void A_stable_limit_stands_until_the_next()
    {
        UnitSegment Sel(double mw, int hoursBefore) => UnitSegment.Checked(UnitQuantity.Sel, Noon.Start.AddHours(-hoursBefore), null, mw, mw, null);
        UnitErrors errors = Errors(("gas", Flat(UnitQuantity.Pn, 300)), ("gas", Flat(UnitQuantity.Metered, 300)), ("gas", Flat(UnitQuantity.Mel, 500)), ("gas", Sel(90, 900)), ("gas", Sel(100, 500)), ("gas", Sel(160, 3)), ("gas", Sel(1, -1)));

        Assert.Equal([0, -60, -60], new[] { 3, 4, 24 }.Select(lead => errors[ErrorParts.DownwardReserve, lead][Noon]));
    }

    [Fact]
    public void Wind_under_instruction_is_left_out() => Assert.Equal(20, Errors(
        ("wind-free", Flat(UnitQuantity.Forecast, 100, hoursBefore: 30)), ("wind-free", Flat(UnitQuantity.Metered, 80)),
        ("wind-bid", Flat(UnitQuantity.Forecast, 200, hoursBefore: 30)), ("wind-bid", Flat(UnitQuantity.Metered, 0)), ("wind-bid", Flat(UnitQuantity.Boa, 0, hoursBefore: 1)))[ErrorParts.UnitWind, 4][Noon]);

    [Fact]
    public void Segments_average_as_their_minutes_do() => Gen.Select(Gen.Int[-10, 29], Gen.Int[1, 40], Gen.Double[-500, 500], Gen.Double[-500, 500]).Array[0, 6].ForAll(acceptances =>
    {
        UnitSegment[] segments = [Flat(UnitQuantity.Pn, 70), .. acceptances.Select((one, i) =>
            UnitSegment.Checked(UnitQuantity.Boa, Noon.Start.AddMinutes(one.Item1), Noon.Start.AddMinutes(one.Item1 + one.Item2), one.Item3, one.Item4, Noon.Start.AddHours(-1), i))];

        double byMinute = Enumerable.Range(0, 30).Select(minute => Noon.Start.ToUnixTimeSeconds() + (60 * minute) + 30).Average(second => segments.Last(segment => segment.From < second && second < segment.To).LevelAt(second));

        Assert.Equal(byMinute, new UnitTimeline(segments.Reverse()).Committed(Noon), 1e-6);
    });

    [Fact]
    public void Forecasts_are_carried_onto_the_lead_grid_and_blended_under_four_hours()
    {
        SystemSeries Forecast(SystemQuantity quantity, int hoursBefore, params double[] mw) => new(quantity, Noon - (2 * hoursBefore), new Series(Noon - (mw.Length / 2), mw));
        var inputs = new ReserveInputs(
            [new(SystemQuantity.Demand, null, new Series(Noon, [30_000])), Forecast(SystemQuantity.Demand, 18, 29_000), Forecast(SystemQuantity.Demand, 5, 29_500, double.NaN, 29_684), Forecast(SystemQuantity.NearDemand, 6, 29_900)],
            UnitErrors.None, LocalCalendar.England);

        Assert.Equal([100, 408, 408, 1000, 1000], new[] { 3, 4, 5, 6, 24 }.Select(lead => inputs.Error(ErrorParts.Demand, lead, Noon)));
        Assert.Equal(((1260 - 295.92 - 500) / 0.68 / 0.6) - ((1260 - 300 - 500) / 0.68 / 0.6), inputs.Error(ErrorParts.ReserveForResponse, 4, Noon), 1e-9);
        Assert.Equal(0, inputs.Error(ErrorParts.ReserveForResponse, 5, Noon));
        Assert.Equal(ErrorParts.Demand | ErrorParts.ReserveForResponse, inputs.PartsIn(HalfHour.Supported));
        Assert.Equal(double.NaN, inputs.Total(ErrorParts.Demand | ErrorParts.Wind, 4, ReserveSide.Positive, HalfHourRange.Of(Noon, 1))[Noon]);
    }

    private static UnitSegment Flat(UnitQuantity quantity, double mw, int? hoursBefore = null) =>
        UnitSegment.Checked(quantity, Noon.Start, (Noon + 1).Start, mw, mw, hoursBefore is { } hours ? Noon.Start.AddHours(-hours) : null);

    private static UnitErrors Errors(params (string, UnitSegment)[] segments) =>
        UnitErrors.Of(SystemData.Of(segments) with { Classes = new Dictionary<string, UnitClass> { ["wind-free"] = UnitClass.Wind, ["wind-bid"] = UnitClass.Wind } }, HalfHourRange.Of(Noon, 1));
}

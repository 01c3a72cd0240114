using CsCheck;
using Twin.Tests;

namespace Twin.Domain.Tests;

public class TimeTests
{
    [Fact]
    public void Any_half_hour_reads_back_from_its_text() =>
        Gen.Int[0, HalfHour.Supported.End.Index - 1].ForAll(index => Assert.Equal(new HalfHour(index), HalfHour.Parse(new HalfHour(index).ToString())));

    [Theory]
    [InlineData("2024-07-01T12:30:00.000Z")]
    [InlineData("2024-07-01 12:30")]
    [InlineData("2024-07-01T13:30+01:00")]
    [InlineData("2024-07-01T07:00:00-0530")]
    public void Offsets_are_taken_to_utc(string text) => Assert.Equal("2024-07-01T12:30Z", HalfHour.Parse(text).ToString());

    [Theory]
    [InlineData("2024-07-01T12:15Z", "not the start of a half-hour")]
    [InlineData("2024-07-01T12:30:00.0000001Z", "not the start of a half-hour")]
    [InlineData("01/02/2024 12:00", "not an ISO 8601 time")]
    [InlineData("2023-02-29T00:00Z", "not an ISO 8601 time")]
    [InlineData("2024-07-01T24:30Z", "not an ISO 8601 time")]
    [InlineData("1900-01-01T00:00Z", "outside the years")]
    public void A_bad_time_is_refused_with_its_cause(string text, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() => HalfHour.Parse(text)).Message);

    [Fact]
    public void A_damaged_time_is_read_or_refused_and_never_crashes() =>
        Gen.Select(Gen.Int[0, 28], Gen.Char["0123456789-:+TZ. x"], Gen.Int[0, 29]).ForAll(
            damage =>
            {
                char[] text = [.. "2024-07-01T13:30:00.000+01:00"];
                text[damage.Item1] = damage.Item2;
                Assert.True(Record.Exception(() => HalfHour.Parse(text.AsSpan(0, damage.Item3))) is null or InputException);
            },
            5000);

    [Theory]
    [InlineData("2024-03-31", 46)]
    [InlineData("2024-07-01", 48)]
    [InlineData("2024-10-27", 50)]
    public void A_local_day_follows_the_clock_changes(string date, int periods) => Assert.Equal(periods, LocalCalendar.England.Day(DateOnly.Parse(date)).Length);

    [Fact]
    public void Summer_time_starts_the_local_week_an_hour_early() =>
        Assert.Equal(0, LocalCalendar.England.ToLocal(HalfHour.Parse("2024-06-30T23:00Z")).OfWeek);

    [Fact]
    public void The_default_holidays_are_those_that_the_government_lists()
    {
        using var listed = System.Text.Json.JsonDocument.Parse(File.ReadAllText(TestEnvironment.Shared("files/bank-holidays.json")));
        DateOnly[] official = [.. listed.RootElement.GetProperty("england-and-wales").GetProperty("events").EnumerateArray().Select(day => DateOnly.Parse(day.GetProperty("date").GetString()!))];

        IEnumerable<DateOnly> weekdays = Enumerable.Range(official.Min().DayNumber, official.Max().DayNumber - official.Min().DayNumber + 1)
            .Select(DateOnly.FromDayNumber).Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));
        Assert.Equal(official.Order(), weekdays.Where(LocalCalendar.England.IsHoliday));
    }
}

using Twin.Domain;
using Twin.Grains;

namespace Twin.Host.Tests;

public sealed class RunAlarmTests
{
    [Theory]
    [InlineData("00:00", "06:00", null)]
    [InlineData("00:00", "06:30", "06:00")]
    [InlineData("06:00", "11:30", null)]
    [InlineData("00:00", "13:00", "12:00")]
    [InlineData("12:30", "13:00", null)]
    public void A_run_is_overdue_once_the_half_hour_in_which_it_fell_due_is_over(string last, string now, string? missed)
    {
        static HalfHour At(string time) => HalfHour.Parse($"2024-06-10T{time}Z");

        Assert.Equal(missed is null ? null : $"The forecast run of {At(missed)} has not been made", RunAlarms.OfForecast(At(last), At(now), new TwinOptions()));
    }
}

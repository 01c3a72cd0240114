using Microsoft.Extensions.Options;
using Twin.Domain;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Deletes what the settings no longer keep, once a day.</summary>
[Alias("caretaker")]
internal interface ICaretakerGrain : IGrainWithStringKey
{
    const string Key = "retention";

    /// <summary>Does the day's work unless it is done, and sees to it that a reminder will call again whether or not anyone else does.</summary>
    [Alias("tend"), ResponseTimeout("06:00:00")]
    Task TendAsync();
}

[GrainType("caretaker")]
internal sealed class CaretakerGrain(WeatherStore weather, SignalStore signals, ForecastStore forecasts, TwinClock clock, IOptions<TwinOptions> options) : Grain, ICaretakerGrain, IRemindable
{
    private static readonly TimeSpan Period = TimeSpan.FromHours(1);

    private int? doneFor;

    public Task ReceiveReminder(string reminderName, TickStatus status) => TendAsync();

    public async Task TendAsync()
    {
        (HalfHour today, TwinOptions keep) = (clock.Current.UtcMidnight, options.Value);
        if (doneFor == today.UtcDay)
        {
            return;
        }

        await this.RegisterOrUpdateReminder(ICaretakerGrain.Key, Period, Period);
        await weather.PruneAsync(today.PlusDays(-keep.KeepWeatherRunsDays));
        await forecasts.PruneRemovedAsync(today.PlusDays(-keep.KeepForecastsDays));
        await (keep.KeepSamplesDays > 0 ? signals.PruneAsync(today.PlusDays(-keep.KeepSamplesDays)) : Task.CompletedTask);
        doneFor = today.UtcDay;
    }
}

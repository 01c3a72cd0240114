namespace Twin.Models;

/// <summary>The mean of the days of the same type in a fixed period, which a service that runs every day cannot wear down.</summary>
internal sealed class ReferenceBaseline(BaselineDay[] period, BaselineDay[] ahead) : AverageBaseline(period, ahead)
{
    protected override int[] Choose(MeterDays meter, BaselineDay day) => meter.Latest(History.Length, past => past.IsWorking == day.IsWorking);

    protected override string Method(BaselineDay day) => $"The average, at each time of day, of your {day.Kind} without an event in the agreed reference period.";

    protected override string Lack(BaselineDay day) => $"the reference period so far holds no {day.Kind} with readings and no event";
}

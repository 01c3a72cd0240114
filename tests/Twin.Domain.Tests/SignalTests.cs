using CsCheck;
using Twin.Tests;

namespace Twin.Domain.Tests;

public class SignalTests
{
    private const double None = double.NaN;
    private static readonly HalfHour Start = HalfHour.Parse("2024-06-01T00:00Z");
    private static readonly HalfHourRange Range = HalfHourRange.Of(Start, 3);

    [Fact]
    public void A_value_counts_for_as_long_as_it_held_until_it_is_stale() => Assert.Equal([20, 40, None], Means(45, (-5, 10), (20, 40)), Close);

    [Fact]
    public void Bad_quality_ends_a_value_and_is_left_out_of_the_mean() => Assert.Equal([10, None, 7], Means(60, (0, 10), (20, None), (50, 7)), Close);

    [Fact]
    public void Means_keep_the_energy_of_any_samples() => Gen.Select(Gen.Int[1, 89], Gen.Double[-50, 50]).Array[0, 20].ForAll(later =>
    {
        (int Minute, double Value)[] samples = [(0, 1), .. later.DistinctBy(sample => sample.Item1).OrderBy(sample => sample.Item1)];
        double energy = samples.Zip(samples.Skip(1).Select(next => next.Minute).Append(90), (sample, until) => sample.Value * (until - sample.Minute)).Sum();
        Assert.Equal(energy, 30 * Means(90, samples).Sum(), 1e-9);
    });

    [Fact]
    public void Amps_use_the_measured_voltage_and_the_nominal_one_when_it_fails() => Assert.Equal(
        [Math.Sqrt(3) * 1.2 * 0.9, Math.Sqrt(3) * 1.1 * 0.9, Math.Sqrt(3) * 1.1 * 0.9],
        Power((Of("A") with { Kv = 11, PowerFactor = 0.9 }, [100, 100, 100]), (Of("kV"), [12, 0, None])),
        Close);

    [Fact]
    public void Mva_loses_its_measured_reactive_part_or_else_takes_the_power_factor() =>
        Assert.Equal([4, 4.9, None], Power((Of("MVA"), [5, 5, None]), (Of("MVAr"), [3, None, 3])), Close);

    [Fact]
    public void Circuits_are_added_and_each_falls_back_to_what_it_has() => Assert.Equal(
        [5, 4, None],
        Power((Of("MW") with { Circuit = "T1", Polarity = -1 }, [-2, None, None]), (Of("MVA") with { Circuit = "T1", PowerFactor = 1 }, [9, 1, None]), (Of("MW") with { Circuit = "T2" }, [3, 3, 3])),
        Close);

    [Fact]
    public void A_replaced_analogue_counts_only_while_it_is_in_service() => Assert.Equal(
        [1, 2, 2],
        Power((Of("MW") with { InService = new(default, Start + 1) }, [1, 1, 1]), (Of("MW") with { InService = new(Start + 1, HalfHour.Supported.End) }, [None, 2, 2])),
        Close);

    [Fact]
    public void A_generators_meters_are_added_from_kwh_and_one_missing_is_a_gap() =>
        Assert.Equal([3, None, 0], Power((Of("kWh"), [500, 500, 0]), (Of("kWh") with { Multiplier = 10 }, [100, None, 0])), Close);

    private static bool Close(double a, double b) => a.Equals(b) || Math.Abs(a - b) < 1e-12;

    private static Signal Of(string unit) => new("s", "n", Unit.Parse(unit));

    private static SignalSample At(int minute, double value) => new(Start.Start.AddMinutes(minute).UtcTicks, value);

    private static double[] Means(int staleMinutes, params (int Minute, double Value)[] samples) =>
        TimeWeighting.HalfHourMeans([.. samples.Select(sample => At(sample.Minute, sample.Value))], TimeSpan.FromMinutes(staleMinutes), Range).Values.ToArray();

    private static double[] Power(params (Signal Signal, double[] Values)[] signals) => PowerFromSignals
        .Combine(signals.Select(one => new MeasuredSignal(one.Signal, one.Signal.Means([.. one.Values.Select((value, i) => At(30 * i, value))], Range))), Range).Mw.Values.ToArray();
}

using Twin.Domain;
using Twin.Tests;

namespace Twin.Grains.Tests;

/// <summary>
/// The network's clock jumps by hours, and Orleans is made to do what it would do in that time: collect every grain,
/// and forget every stream and its cache.
/// </summary>
public sealed class IdleGapTests : TwoSilos
{
    protected override TimeSpan? StreamMemory => TimeSpan.FromSeconds(2);

    [Fact]
    public async Task The_first_reading_after_hours_of_silence_reaches_the_gsp_by_stream()
    {
        await PostAsync(Feeders, new Series(Start - 1, [1]));
        await ReachesAsync("gsp", Start - 1, 6);

        HalfHour later = Start + 18;
        Time.Set(later);
        await Task.Delay(2.5 * StreamMemory!.Value, TestContext.Current.CancellationToken);
        IManagementGrain management = Service<IGrainFactory>().GetGrain<IManagementGrain>(0);
        await Eventually.Holds(async () =>
        {
            await management.ForceActivationCollection(TimeSpan.Zero);
            Assert.DoesNotContain(await management.GetDetailedGrainStatistics(), grain => grain.GrainId.Type.ToString() == "network-node");
        });

        await PostAsync("f1", later - 1, 3);
        await ReachesAsync("gsp", later - 1, 3);
        Assert.Equal(6, (await ObservedAsync("gsp", Start - 1)).Net);
    }
}

using static Twin.Models.Tests.AtlasExamples;

namespace Twin.Models.Tests;

public class PeakCheckTests
{
    private static readonly AtlasResult PeakOf12 = Clean(Weeks(2, (_, mw) => mw));

    [Theory]
    [InlineData(12.5, null, nameof(PeakOutcome.Accepted), 12)]
    [InlineData(12.5, 14.0, nameof(PeakOutcome.Accepted), 12)]
    [InlineData(13, null, nameof(PeakOutcome.NeedsValidatedPeak), 12)]
    [InlineData(12 / 1.05, null, nameof(PeakOutcome.NeedsValidatedPeak), 12)]
    [InlineData(14, 15.0, nameof(PeakOutcome.Scaled), 15)]
    [InlineData(14, 16.8, nameof(PeakOutcome.NeedsManualAllocation), 16.8)]
    [InlineData(14, 11.0, nameof(PeakOutcome.NeedsManualAllocation), 11)]
    public void The_outcome_follows_the_5_and_20_per_cent_steps(double lastYear, double? validated, string outcome, double peak)
    {
        PeakCheckResult check = PeakCheck.Apply(PeakOf12, LocalCalendar.England, lastYear, validated);
        Assert.Equal((outcome, peak), (check.Outcome.ToString(), check.PeakMw));
        Assert.Equal(check.Outcome != PeakOutcome.Scaled, check.Result.Mw.SameAs(PeakOf12.Mw));
    }

    [Theory]
    [InlineData(15, "stage 2")]
    [InlineData(12, "stage 3")]
    public void Either_stage_may_give_the_accepted_peak(double lastYear, string stage)
    {
        PeakCheckResult check = PeakCheck.Apply(PeakOf12 with { Stage2PeakMw = 15 }, LocalCalendar.England, lastYear, null);
        Assert.Equal((PeakOutcome.Accepted, lastYear), (check.Outcome, check.PeakMw));
        Assert.Contains(stage, check.Explanation);
    }

    [Fact]
    public void Scaling_brings_the_profile_to_the_validated_peak()
    {
        AtlasResult scaled = PeakCheck.Apply(PeakOf12, LocalCalendar.England, 14, 15).Result;
        AssertValue(15, AtlasChange.Scaled, scaled, 24);
        AssertValue(10, AtlasChange.Scaled, scaled, 0);
    }

    [Fact]
    public void A_year_without_readings_cannot_be_scaled() =>
        Assert.Equal(PeakOutcome.NeedsManualAllocation, PeakCheck.Apply(Clean(Weeks(1, (_, _) => double.NaN)), LocalCalendar.England, 14, 15).Outcome);

    [Theory]
    [InlineData(0, null)]
    [InlineData(double.NaN, null)]
    [InlineData(12, -1.0)]
    public void A_peak_that_is_not_positive_is_refused(double lastYear, double? validated) =>
        Assert.Throws<InputException>(() => PeakCheck.Apply(PeakOf12, LocalCalendar.England, lastYear, validated));
}

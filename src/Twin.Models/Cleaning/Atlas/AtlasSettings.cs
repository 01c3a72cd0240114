using System.Collections.Frozen;

namespace Twin.Models;

internal enum SubstationLevel
{
    Primary,
    Bsp,
    Gsp,
}

/// <summary>The parts of ATLAS that can be switched off. A control that is off is also left out of the reiteration.</summary>
internal enum AtlasStage
{
    Control1,
    Control2,
    Control3,
    FlatDays,
    Switching,
    Smoothing,
    Reiteration,
}

/// <summary>The coefficients of ATLAS. The defaults are the report's for a primary; shares are fractions, not per cent.</summary>
internal sealed record AtlasSettings
{
    private const double SmallPrimaryMw = 3;

    /// <summary>Reactive power may have either sign, so it is limited after control 1's lift and judged from its minimum.</summary>
    public bool IsReactive { get; init; }

    /// <summary>A change between half-hours of more than this many standard deviations starts a block.</summary>
    public double StepDeviations { get; init; } = 0.8;

    /// <summary>Control 1 discards readings below this, in MW or Mvar.</summary>
    public double Lowest { get; init; } = 0.1;

    /// <summary>Control 1 discards readings above this, in MW or Mvar.</summary>
    public double Highest { get; init; } = 250;

    /// <summary>c1: a block is lifted when its mean falls short of the series' by more than this share.</summary>
    public double LiftShare { get; init; } = 0.5;

    /// <summary>c2: a block is shifted when its mean differs from the series' by more than this share.</summary>
    public double ShiftShare { get; init; } = 0.4;

    /// <summary>c3: moved blocks are held within this many standard deviations of the mean.</summary>
    public double BandDeviations { get; init; } = 1;

    /// <summary>c3 in the reiteration.</summary>
    public double ReiterationBandDeviations { get; init; } = 3;

    /// <summary>A day is flat when its profile, scaled from 0 to 1, has a smaller standard deviation.</summary>
    public double FlatProfileDeviation { get; init; } = 0.1;

    /// <summary>A day is flat when its peak is within this share of its minimum.</summary>
    public double FlatRangeShare { get; init; } = 0.01;

    /// <summary>Step B: the change of the daily peak from one week to the next that suggests switching.</summary>
    public double SwitchingPeakShare { get; init; } = 0.1;

    /// <summary>Step B: the change of the daily minimum that must come with it.</summary>
    public double SwitchingMinimumShare { get; init; } = 0.05;

    /// <summary>Step B: a step that lasts longer is a new level.</summary>
    public int LongestSwitchingWeeks { get; init; } = 4;

    /// <summary>Step C: the moving average takes this many weeks on each side.</summary>
    public int SmoothingReachWeeks { get; init; } = 1;

    public IReadOnlySet<AtlasStage> Off { get; init; } = FrozenSet<AtlasStage>.Empty;

    /// <summary>For active power. A primary is small when the mean of its readings within the limits is under 3 MW.</summary>
    public static AtlasSettings For(SubstationLevel level, Series raw)
    {
        AtlasSettings primary = new(), bsp = new() { Lowest = 2, ShiftShare = 0.3 };
        return level switch
        {
            SubstationLevel.Gsp => bsp with { Highest = 2500 },
            SubstationLevel.Bsp => bsp,
            _ => AtlasMoments.Mean(raw.Map(mw => primary.Allows(mw) ? mw : double.NaN).Values) < SmallPrimaryMw ? primary with { ShiftShare = 1.5 } : primary,
        };
    }

    /// <summary>For reactive power, which has no reiteration.</summary>
    public static AtlasSettings ForReactive(SubstationLevel level) => new()
    {
        IsReactive = true,
        Lowest = level == SubstationLevel.Gsp ? -500 : -20,
        Highest = level == SubstationLevel.Gsp ? 1500 : 150,
        ShiftShare = level == SubstationLevel.Primary ? 0.4 : 0.3,
    };

    public bool Runs(AtlasStage stage) => !Off.Contains(stage) && !(IsReactive && stage == AtlasStage.Reiteration);

    public bool Allows(double value) => value >= Lowest && value <= Highest;
}

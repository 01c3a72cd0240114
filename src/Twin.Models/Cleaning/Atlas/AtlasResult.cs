namespace Twin.Models;

/// <summary>The steps that altered a value.</summary>
[Flags]
internal enum AtlasChange
{
    None = 0,

    /// <summary>Control 1: there was no reading.</summary>
    Missing = 1,

    /// <summary>Control 1: the reading was outside the limits for the substation's level.</summary>
    OutOfLimits = 2,

    /// <summary>Control 1: its block was near zero, and was moved to the mean.</summary>
    Lifted = 4,

    /// <summary>Control 1 or 3: it stood above both neighbours, and became their mean.</summary>
    Spike = 8,

    /// <summary>Control 2: its block was far from the mean, and was moved to it.</summary>
    Shifted = 16,

    /// <summary>Control 3: its block was moved, and it was held within the band.</summary>
    Curtailed = 32,

    /// <summary>Step A: its day was flat, and was rebuilt from the typical profile.</summary>
    FlatDay = 64,

    /// <summary>Step B: its day's peak and minimum had stepped together.</summary>
    Switching = 128,

    /// <summary>Step C: its day's peak and minimum were averaged with those of the weeks around.</summary>
    Smoothed = 256,

    /// <summary>Stage 4: controls 2 and 3 altered it on their second pass.</summary>
    Reiterated = 512,

    /// <summary>The peak check scaled the series to a validated peak.</summary>
    Scaled = 1024,
}

/// <param name="Mw">Over the range of the raw series.</param>
/// <param name="Changes">For each value; none exactly where it is the raw one, bit for bit.</param>
/// <param name="Stage2PeakMw">The peak after the controls. NaN without readings.</param>
/// <param name="Stage3PeakMw">The peak after the daily analysis. NaN without readings.</param>
internal sealed record AtlasResult(Series Mw, AtlasChange[] Changes, double Stage2PeakMw, double Stage3PeakMw);

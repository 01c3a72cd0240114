namespace Twin.Models;

internal enum PeakOutcome
{
    Accepted,
    NeedsValidatedPeak,
    Scaled,
    NeedsManualAllocation,
}

/// <param name="Result">Scaled where the outcome says so, else as it was given.</param>
/// <param name="PeakMw">The validated peak where one was used, else the peak of stage 2 or 3 that is nearer to last year's.</param>
internal sealed record PeakCheckResult(PeakOutcome Outcome, AtlasResult Result, double PeakMw, string Explanation);

/// <summary>The ATLAS report's check of a cleaned year against the validated peak of the year before (section 4.1).</summary>
internal static class PeakCheck
{
    // Each is a hair under its round figure, so that exactly 5% or 20% is outside whichever way the division rounds.
    private const double AcceptedShare = 0.05 - 1e-12, ScaledShare = 0.2 - 1e-12;

    /// <param name="validatedPeakMw">This year's peak as an engineer established it. Used only where the 5% check fails.</param>
    /// <exception cref="InputException">A given peak is not a positive number.</exception>
    public static PeakCheckResult Apply(AtlasResult cleaned, LocalCalendar calendar, double lastYearPeakMw, double? validatedPeakMw)
    {
        RequirePositive("last year's peak", lastYearPeakMw);
        RequirePositive("the validated peak", validatedPeakMw);
        double Gap(double mw) => Math.Abs(mw - lastYearPeakMw) / lastYearPeakMw;
        string Compared(double mw) => $"{mw:0.###} MW, is {100 * Gap(mw):0.0}% {(mw < lastYearPeakMw ? "below" : "above")} last year's {lastYearPeakMw:0.###} MW";

        (int stage, double peak) = Gap(cleaned.Stage3PeakMw) < Gap(cleaned.Stage2PeakMw) ? (3, cleaned.Stage3PeakMw) : (2, cleaned.Stage2PeakMw);
        string found = double.IsNaN(peak) ? "There are no readings" : $"The peak after stage {stage}, {Compared(peak)}";
        if (Gap(peak) < AcceptedShare)
        {
            return new(PeakOutcome.Accepted, cleaned, peak, $"{found}. That is within 5%, so the profile stands.");
        }

        if (validatedPeakMw is not { } validated)
        {
            return new(PeakOutcome.NeedsValidatedPeak, cleaned, peak, $"{found}. Without a peak within 5%, this year's must be validated from feeder and generator data.");
        }

        string given = $"The validated peak, {Compared(validated)}";
        double highest = AtlasMoments.Extremes(cleaned.Mw.Values).Peak;
        if (Gap(validated) >= ScaledShare || !(highest > 0))
        {
            string obstacle = Gap(validated) >= ScaledShare ? "That is 20% or more" : "There is no demand to scale";
            return new(PeakOutcome.NeedsManualAllocation, cleaned, validated, $"{given}. {obstacle}, so the profile must be allocated from adjacent substations.");
        }

        DateOnly date = calendar.ToLocal(cleaned.Mw.Start + cleaned.Mw.Values.IndexOf(highest)).Date;
        string scaling = $"the profile is scaled by {validated / highest:0.####} to reach it on {date:yyyy-MM-dd}";
        return new(PeakOutcome.Scaled, Scale(cleaned, validated / highest), validated, $"{given}. That is within 20%, so {scaling}.");
    }

    private static AtlasResult Scale(AtlasResult cleaned, double factor)
    {
        Series scaled = cleaned.Mw.Map(mw => mw * factor);
        return cleaned with
        {
            Mw = scaled,
            Changes = [.. cleaned.Changes.Select((changes, i) => scaled.Values[i].Equals(cleaned.Mw.Values[i]) ? changes : changes | AtlasChange.Scaled)],
        };
    }

    private static void RequirePositive(string what, double? mw)
    {
        if (mw is { } value && !(double.IsFinite(value) && value > 0))
        {
            throw new InputException($"{what} must be a positive number of MW, not {value}");
        }
    }
}

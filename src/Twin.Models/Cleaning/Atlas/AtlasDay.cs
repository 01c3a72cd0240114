namespace Twin.Models;

internal readonly record struct DailyLevels(double Minimum, double Peak)
{
    public double Spread => Peak - Minimum;

    public DailyLevels Towards(DailyLevels other, double share) =>
        new(Minimum + (share * (other.Minimum - Minimum)), Peak + (share * (other.Peak - Peak)));
}

/// <summary>One local day in the daily analysis: its levels as stage 2 left them, and as steps A to C correct them.</summary>
internal sealed class AtlasDay
{
    /// <summary>Less than six hours of a day may look flat and be sound.</summary>
    private const int FewestToJudge = 12;

    /// <param name="whole">All the day's periods, of which the series may hold only some.</param>
    public AtlasDay(DateOnly date, HalfHourRange whole, AtlasDraft draft, AtlasSettings settings)
    {
        (Date, Whole, Held) = (date, whole, whole.Intersect(draft.Range));
        ReadOnlySpan<double> values = draft.Values.Slice(Held.Start - draft.Range.Start, Held.Length);
        int known = values.Length - values.Count(double.NaN);
        (double minimum, double peak) = AtlasMoments.Extremes(values);
        Levels = Found = new DailyLevels(minimum, peak);
        ProfileDeviation = Found.Spread > 0 ? AtlasMoments.Deviation(values) / Found.Spread : 0;
        bool looksFlat = ProfileDeviation < settings.FlatProfileDeviation || Found.Spread <= settings.FlatRangeShare * Math.Abs(minimum);
        IsFlat = known == 0 || (known >= FewestToJudge && looksFlat);
        IsSound = known == whole.Length && !IsFlat && Found.Spread > 0;
    }

    public DateOnly Date { get; }

    public HalfHourRange Whole { get; }

    public HalfHourRange Held { get; }

    public DailyLevels Found { get; }

    public DailyLevels Levels { get; private set; }

    /// <summary>The standard deviation of the day's profile, scaled from 0 to 1.</summary>
    public double ProfileDeviation { get; }

    public bool IsFlat { get; }

    /// <summary>Complete and not flat, so that its levels and profile can speak for other days.</summary>
    public bool IsSound { get; }

    public AtlasChange Changes { get; private set; }

    public bool IsRebuilt => (Changes & AtlasChange.FlatDay) != 0;

    public void Rebuild(DailyLevels levels) => (Levels, Changes) = (levels, AtlasChange.FlatDay);

    public void Correct(DailyLevels levels, AtlasChange why)
    {
        if (AtlasDraft.Differ(Levels.Minimum, levels.Minimum) || AtlasDraft.Differ(Levels.Peak, levels.Peak))
        {
            (Levels, Changes) = (levels, Changes | why);
        }
    }
}

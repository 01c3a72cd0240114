namespace Twin.Models;

/// <summary>Electricity North West's ATLAS data processing methodology (version 3, 2016), in time linear in the series' length.</summary>
internal static class Atlas
{
    /// <param name="raw">Demand with metered generation added back: for active power, an export counts as an error.</param>
    public static AtlasResult Clean(Series raw, LocalCalendar calendar, AtlasSettings settings)
    {
        var draft = new AtlasDraft(raw);
        if (double.IsNaN(draft.Peak))
        {
            return draft.Finish(double.NaN, double.NaN);
        }

        AtlasControls.Apply(draft, settings);
        double stage2Peak = draft.Peak;
        AtlasDailyAnalysis.Apply(draft, calendar, settings);
        double stage3Peak = draft.Peak;
        if (settings.Runs(AtlasStage.Reiteration))
        {
            AtlasControls.Reiterate(draft, settings);
        }

        return draft.Finish(stage2Peak, stage3Peak);
    }
}

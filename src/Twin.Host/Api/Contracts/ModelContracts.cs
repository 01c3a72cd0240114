using Twin.Models;

namespace Twin.Host;

internal sealed record ModelTerm(string Name, int Coefficients, double? EffectiveDegrees);

/// <summary>How one pair of correction parameters scored. The percentages are MAPE, and MAPE* against the peak.</summary>
internal sealed record CorrectionTrial(int VolumeDays, int InstantWeeks, double? Mape, double? MapeStar, double? RmseMw);

/// <summary>The weight of each expert in the last 00:00 UTC forecast, on one of its days.</summary>
internal sealed record ExpertWeights(int LeadDay, IReadOnlyDictionary<string, double> Weights);

/// <param name="Outcome">first, on-trial, adopted or rejected.</param>
/// <param name="ByDrift">Whether rising errors brought it forward.</param>
internal sealed record RefitReport(DateTime At, string Outcome, bool ByDrift);

/// <summary>A node's fitted model and its optimisation parameters.</summary>
/// <param name="VolumeDays">M: the days over which the volume is corrected.</param>
/// <param name="InstantWeeks">N: the weeks over which each half-hour of the week is corrected.</param>
/// <param name="Search">Every pair that was tried.</param>
/// <param name="BoostedAt">When the trees in use were trained; null without any.</param>
internal sealed record ModelReply(
    string Node,
    string Method,
    DateTime FittedAt,
    int TrainingRows,
    IReadOnlyList<ModelTerm> Terms,
    int VolumeDays,
    int InstantWeeks,
    IReadOnlyList<CorrectionTrial> Search,
    IReadOnlyList<ExpertWeights> Experts,
    DateTime? BoostedAt,
    RefitReport LastRefit)
{
    public static ModelReply From(Node node, NodeModelState state)
    {
        ModelDescription model = state.Describe();
        return new ModelReply(
            node.Id,
            model.Method,
            Wire.Time(model.FittedAt),
            model.TrainingRows,
            [.. model.Terms.Select(term => new ModelTerm(term.Name, term.Coefficients, Wire.OrNull(term.EffectiveDegrees)))],
            model.VolumeDays,
            model.InstantWeeks,
            [.. model.SearchTable.Select(row => new CorrectionTrial(row.VolumeDays, row.InstantWeeks, Wire.OrNull(row.Mape), Wire.OrNull(row.MapeStar), Wire.OrNull(row.RmseMw)))],
            [.. Leads.Days.Zip(state.Panel.LastWeights, (day, weights) => new ExpertWeights(day, EnumNames.All<Expert>().Zip(weights).ToDictionary()))],
            Wire.Time(state.Panel.Boosting.Current?.TrainedAt),
            new RefitReport(Wire.Time(state.LastRefit.At), EnumNames.Of(state.LastRefit.Outcome), state.LastRefit.ByDrift));
    }
}

namespace Twin.Models;

/// <summary>One step from the base value to a recommendation.</summary>
/// <param name="Value">The feature's value; missing for a line that is no feature, or where the feature was absent.</param>
internal readonly record struct Contribution(string Name, string Label, double Value, double Mw);

/// <summary>One feature over a run's half-hours, with its SHAP values in the centre and in the spread.</summary>
internal sealed record FeaturePart(ReserveFeature Feature, Series Values, Series Centre, Series Spread);

/// <summary>
/// One lead time and side of a run, from which the reserve at any risk level follows. Its fields are signed so that the
/// risk is in the upper tail; what its methods give is signed as the error is.
/// </summary>
/// <param name="Guarded">1 where an input was faulty or stale, so that no less than the constant reserve is held.</param>
internal sealed record SideReserve(ReserveSide Side, Calibrated Calibrated, Series Drift, double CentreBase, double SpreadBase, FeaturePart[] Features, Series Guarded)
{
    public static SideReserve Of(ReserveSide side, LeadModel model, ErrorRows rows, HalfHourRange range)
    {
        int[] chosen = [.. range.Times.Select(time => time - rows.Conditions.Range.Start)];
        double[][] centre = model.Centre.Explain(rows.Columns, chosen), spread = model.Spread.Explain(rows.Columns, chosen);
        Series Over(Func<int, double> valueOfRow) => new(range.Start, Array.ConvertAll(chosen, row => valueOfRow(row)));
        Series Part(double[][] explained, int position) => new(range.Start, Array.ConvertAll(explained, parts => position < 0 ? 0 : parts[position]));
        return new SideReserve(
            side, model.Calibrated, Over(row => rows.Drift[row]), centre[0][^1], spread[0][^1],
            [.. model.Centre.Features.Union(model.Spread.Features).Select(feature => new FeaturePart(
                feature, Over(row => (feature is ReserveFeature.LatestError or ReserveFeature.RecentErrorAtThisTime ? (int)side : 1) * rows.Columns[(int)feature][row]),
                Part(centre, Array.IndexOf(model.Centre.Features, feature)), Part(spread, Array.IndexOf(model.Spread.Features, feature))))],
            Over(row => rows.IsStale[row] || rows.Conditions.Faulty[row].Length > 0 ? 1 : 0));
    }

    public bool IsConstant(double level) => Calibrated.Tail is null || Calibrated.Errors < Calibrated.ErrorsNeeded(level);

    public double Constant(double level) => Signed(Calibrated.Constant.At(level));

    public double At(HalfHour time, double level)
    {
        double modelled = IsConstant(level) ? Calibrated.Constant.At(level) : Blended(time, level);
        return Signed(Guarded[time] > 0 ? Math.Max(modelled, Calibrated.Constant.At(level)) : modelled);
    }

    /// <summary>The base value, then each feature from the largest, then the lines that are no feature. They add up to <see cref="At"/>.</summary>
    public List<Contribution> Explain(HalfHour time, double level)
    {
        static Contribution Line(string name, string label, double mw) => new(name, label, double.NaN, mw);
        if (IsConstant(level))
        {
            return [Line("constant", "Constant reserve", Constant(level))];
        }

        double multiple = Calibrated.Tail!.At(level);
        List<Contribution> lines =
        [
            Line("base", "Base value", Signed(CentreBase + SpreadBase)),
            .. Features.Select(part => new Contribution(EnumNames.Of(part.Feature), part.Feature.Label(), part.Values[time], Signed(part.Centre[time] + (multiple * part.Spread[time]))))
                .OrderByDescending(line => Math.Abs(line.Mw)),
            Line("drift", "Drift of recent errors", Signed(Drift[time])),
            Line("calibration", "Tail calibration", Signed((multiple - 1) * SpreadBase)),
        ];
        Contribution[] adjustments =
        [
            Line("least-spread", "Least spread allowed", Signed(multiple * (Spread(time) - TreeSpread(time)))),
            Line("blend", "Blend with the constant reserve", Signed(Blended(time, level) - Modelled(time, level))),
            Line("guard", "Raised to the constant reserve", At(time, level) - Signed(Blended(time, level))),
        ];
        lines.AddRange(adjustments.Where(line => line.Mw != 0));
        return lines;
    }

    /// <summary>How far an error lay from the centre, in spreads. Missing where the run has no model.</summary>
    public double Score(HalfHour time, double error) => Calibrated.Tail is null ? double.NaN : (Signed(error) - Centre(time)) / Spread(time);

    /// <summary>The reserve, given the score of the error so many half-hours earlier. Without one that is recent enough, it is <see cref="At"/>.</summary>
    public double Corrected(HalfHour time, double level, double score, int halfHoursLater) =>
        IsConstant(level) || !double.IsFinite(score) || Calibrated.ShortNotice.ElementAtOrDefault(halfHoursLater - 1) is not { } persistence ? At(time, level)
        : Signed(Centre(time) + (Spread(time) * ((persistence.Share * score) + persistence.Rest.At(level))));

    private double Signed(double mw) => ((int)Side * mw) + 0;

    private double Blended(HalfHour time, double level) => double.Lerp(Modelled(time, level), Calibrated.Constant.At(level), Calibrated.ConstantShare);

    private double Modelled(HalfHour time, double level) => Centre(time) + (Calibrated.Tail!.At(level) * Spread(time));

    private double Centre(HalfHour time) => Drift[time] + CentreBase + Features.Sum(part => part.Centre[time]);

    private double TreeSpread(HalfHour time) => SpreadBase + Features.Sum(part => part.Spread[time]);

    private double Spread(HalfHour time) => Math.Max(TreeSpread(time), Calibrated.LeastSpread);
}

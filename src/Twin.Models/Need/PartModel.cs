namespace Twin.Models;

/// <summary>
/// A part's distribution given the weather and the date: LightGBM quantiles of its load factor, or of what an additive model
/// leaves of its demand. Where LightGBM cannot load, every part is an additive model with fixed quantiles about it.
/// </summary>
internal sealed class PartModel
{
    private const int MostRows = 24_000, Trees = 70, RowsAtOnce = 2048, Margin = 16, AdditiveFeatures = 4;

    /// <summary>Errors last for days, so a small leaf learns one spell of them and its quantiles come out too narrow.</summary>
    private const string Parameters = "objective=quantile learning_rate=0.1 num_leaves=12 min_data_in_leaf=600 feature_fraction=0.7 max_bin=63";

    private readonly PartHistory history;
    private readonly LocalCalendar calendar;
    private readonly Dictionary<WeatherVariable, Climatology> climate;
    private readonly Gam? gam;
    private readonly BoostedTrees[] trees = [];
    private readonly double[] fixedOffsets;

    /// <param name="values">The history's, less any held out.</param>
    /// <param name="onQuantile">Called as each level is done. It may throw to stop the fit.</param>
    public PartModel(PartHistory history, Series values, LocalCalendar calendar, bool boosted, Action onQuantile)
    {
        (this.history, this.calendar) = (history, calendar);
        Series needed = history.Weather.Mean[history.Needed];
        values = Series.From(values.KnownRange().Intersect(needed.KnownRange()), time => double.IsNaN(needed[time]) ? double.NaN : values[time]);
        climate = DemandFeatures.Variables.Where(variable => variable == history.Needed || Training.IsCovered(values, history.Weather.Mean[variable]))
            .ToDictionary(variable => variable, variable => Climatology.Of(history.Weather.Mean[variable]));

        PartWeather weather = history.Weather.Shifted(PartFeatures.WeatherRange(values.Range), 0);
        double[][] columns = PartFeatures.Build(history, weather, values.Range, calendar);
        double[] left = values.Values.ToArray();
        if (IsDemand || !boosted)
        {
            double[][] smooth = SmoothColumns(values.Range, weather, columns);
            gam = GamFitter.Fit(Terms(values, smooth), smooth, left, robustPasses: 1);
            left = [.. left.Zip(gam.Predict(smooth, left.Length), (value, centre) => value - centre)];
        }

        double[] sorted = Sample.Sorted(left);
        fixedOffsets = [.. QuantileTable.Levels.Select(level => Sample.Quantile(sorted, level))];
        if (boosted)
        {
            // The golden ratio thins the rows without falling in step with the day or the week.
            int[] rows = [.. Enumerable.Range(0, left.Length).Where(row => !double.IsNaN(left[row]) && Sample.Scattered(row) * sorted.Length < MostRows)];
            (float[] flat, float[] labels, float[] weights) = (PartFeatures.Rows(columns, rows), [.. rows.Select(row => (float)left[row])], [.. rows.Select(_ => 1f)]);
            trees = [.. QuantileTable.Levels.Select(level =>
            {
                onQuantile();
                return BoostedTrees.Train([.. flat], labels, weights, Trees, FormattableString.Invariant($"{Parameters} alpha={level}"));
            })];
        }
    }

    private bool IsDemand => history.Part == NeedPart.Demand;

    /// <summary>The range's dates and trend, with the weather of so many years later.</summary>
    public QuantileTable Predict(HalfHourRange range, int weatherYearsLater)
    {
        // Trees move in steps, which would pass for ramps, so their quantiles are smoothed. Only the sun is fast enough to need every half-hour.
        (int stride, int reach) = history.Part == NeedPart.Solar ? (1, 1) : (2, 3);
        var wider = new HalfHourRange(range.Start - Margin, range.End + Margin);
        PartWeather weather = history.Weather.Shifted(PartFeatures.WeatherRange(wider), weatherYearsLater);
        double[][] columns = PartFeatures.Build(history, weather, wider, calendar);
        double[] centre = gam?.Predict(SmoothColumns(wider, weather, columns), wider.Length) ?? new double[wider.Length];
        double[][] offsets = [.. fixedOffsets.Select(offset => trees.Length > 0 ? Series.Missing(wider.Length) : [.. centre.Select(_ => offset)])];
        foreach (int[] rows in Enumerable.Range(0, trees.Length > 0 ? wider.Length / stride : 0).Select(i => i * stride).Chunk(RowsAtOnce))
        {
            float[] flat = PartFeatures.Rows(columns, rows);
            for (int level = 0; level < trees.Length; level++)
            {
                double[] predicted = trees[level].Predict(flat);
                for (int i = 0; i < rows.Length; i++)
                {
                    offsets[level][rows[i]] = predicted[i];
                }
            }
        }

        double[] Smoothed(double[] level) => Smoothing.Centred(stride == 1 ? level : Smoothing.Centred(level, reach), 1)[Margin..^Margin];
        return IsDemand
            ? QuantileTable.Of(new Series(range.Start, centre[Margin..^Margin]), [.. offsets.Select(Smoothed)])
            : QuantileTable.Of(Series.Constant(range, 0), [.. offsets.Select(level => Smoothed(level).Select((offset, i) => Math.Clamp(offset + centre[Margin + i], 0, 1)).ToArray())]);
    }

    private double[][] SmoothColumns(HalfHourRange range, PartWeather weather, double[][] columns) => IsDemand
        ? DemandFeatures.Build(range, calendar, history.Place, weather.Mean, climate)
        : [.. columns.Take(AdditiveFeatures).Select(column => Sample.Known(column).DefaultIfEmpty().Average() is var mean ? Array.ConvertAll(column, value => double.IsNaN(value) ? mean : value) : column)];

    /// <summary>The forecast's terms, with a level too stiff to take up a cold spell, and a daily shape that drifts over the years.</summary>
    private List<Term> Terms(Series values, double[][] columns)
    {
        if (!IsDemand)
        {
            return [.. columns.Index().Where(column => column.Item.Max() > column.Item.Min()).Select(column => new Term($"feature {column.Index}", SplineBasis.Open(column.Index, column.Item.Min(), column.Item.Max(), 10)))];
        }

        SplineBasis Level(int knotsAYear) => SplineBasis.Level(DemandFeatures.Time, values.Start.Index, values.Range.End.Index, 4 + (knotsAYear * values.Length / (365 * HalfHour.PerDay)));
        return
        [
            .. DemandTerms.For(Training.Of(values.Range.End, values), columns).Where(term => term.Margins.All(margin => margin.Column != DemandFeatures.Time)),
            new Term("trend", Level(2)) { Redundancy = HalfHour.PerDay },
            new Term("time of day by trend", Level(1), SplineBasis.Cyclic(DemandFeatures.TimeOfDay, HalfHour.PerDay, 8)) { Redundancy = HalfHour.PerDay },
        ];
    }
}

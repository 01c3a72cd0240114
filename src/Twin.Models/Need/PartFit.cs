namespace Twin.Models;

/// <summary>How a part's model did on fortnights that it had not seen. Solar is judged by day only.</summary>
/// <param name="Below">The share of observations under each of <see cref="QuantileTable.Levels"/>; ties count half.</param>
/// <param name="Widths">The mean width of each central interval, from the widest in: MW for demand, load factor otherwise.</param>
internal sealed record PartScore(NeedPart Part, double[] Below, double[] Widths)
{
    public double WorstGap => Below.Zip(QuantileTable.Levels, (share, level) => Math.Abs(share - level)).Max();
}

/// <summary>A part made ready for rescaling: each observed year's out-turn probabilities, and the trend year under each year's weather.</summary>
internal sealed record PartFit(PartScore Score, Tails? Tails, IReadOnlyDictionary<int, Series> Probabilities, IReadOnlyDictionary<int, QuantileTable> Tables, int TrendYear)
{
    private const int FortnightsInAFold = 4;
    private const double Daylight = 0.005;

    /// <param name="progress">Told the share that is done. It may throw to stop the fit.</param>
    /// <param name="boosted">Null uses LightGBM if it loads.</param>
    public static PartFit Of(PartHistory history, int trendYear, LocalCalendar calendar, Action<double> progress, bool? boosted = null)
    {
        (int[] observed, int[] weather, int done) = (history.ObservedYears, history.WeatherYears, 0);
        void Step() => progress(++done / (double)((2 * QuantileTable.Levels.Length) + (2 * observed.Length) + weather.Length));
        QuantileTable Predict(PartModel model, int year, int weatherYear)
        {
            Step();
            return model.Predict(NeedCalendar.Padded(year), weatherYear - year);
        }

        Series values = history.Values;
        var tried = new PartModel(history, Series.From(values.Range, time => IsHeldOut(time) ? double.NaN : values[time]), calendar, boosted ?? LightGbm.IsAvailable, Step);
        PartScore score = ScoreOf(history, [.. observed.Select(year => Predict(tried, year, year))]);

        var model = new PartModel(history, values, calendar, boosted ?? LightGbm.IsAvailable, Step);
        QuantileTable[] own = [.. observed.Select(year => Predict(model, year, year))];
        Tails? tails = history.Part == NeedPart.Demand ? new Tails(TailOf(own, values, 0, -1), TailOf(own, values, QuantileTable.Levels.Length - 1, 1)) : null;
        return new PartFit(
            score,
            tails,
            observed.Zip(own).ToDictionary(year => year.First, year => Series.From(year.Second.Range, time => year.Second.Probability(time, values[time], tails))),
            weather.ToDictionary(year => year, year => Predict(model, trendYear, year)),
            trendYear);
    }

    public static PartFit Unpack(byte[] packed)
    {
        using var reader = new BinaryReader(new MemoryStream(packed));
        return new PartFit(
            new PartScore((NeedPart)reader.ReadByte(), reader.ReadArray<double>(), reader.ReadArray<double>()),
            reader.ReadArray<ParetoTail>() is [var lower, var upper] ? new Tails(lower, upper) : null,
            reader.ReadList(() => (reader.ReadInt32(), PartHistory.ReadSeries(reader))).ToDictionary(),
            reader.ReadList(() => (reader.ReadInt32(), QuantileTable.Read(reader))).ToDictionary(),
            reader.ReadInt32());
    }

    /// <summary>The trend year as it would have been with one year's luck and another's weather: MW of demand, or a load factor.</summary>
    public Series Rescale(int observedYear, int weatherYear, double scale = 1)
    {
        QuantileTable table = Tables[weatherYear];
        return NeedCalendar.Shift(Probabilities[observedYear], table.Range, observedYear - TrendYear, (time, probability) => scale * table.Value(time, probability, Tails));
    }

    public byte[] Pack()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write((byte)Score.Part);
        writer.WriteArray<double>(Score.Below);
        writer.WriteArray<double>(Score.Widths);
        writer.WriteArray<ParetoTail>(Tails is null ? [] : [Tails.Lower, Tails.Upper]);
        writer.WriteList([.. Probabilities], year =>
        {
            writer.Write(year.Key);
            PartHistory.WriteSeries(writer, year.Value);
        });
        writer.WriteList([.. Tables], year =>
        {
            writer.Write(year.Key);
            year.Value.Write(writer);
        });
        writer.Write(TrendYear);
        return bytes.ToArray();
    }

    private static bool IsHeldOut(HalfHour time) => time.UtcDay / 14 % FortnightsInAFold == 0;

    /// <summary>Never one with an end, since an observation beyond the end could not be given back.</summary>
    private static ParetoTail TailOf(QuantileTable[] tables, Series values, int level, int side)
    {
        double[] excesses = [.. tables.SelectMany(table => table.Range.Times.Select(time => side * (values[time] - table.At(time, level)))).Where(excess => excess > 0).Order()];
        ParetoTail tail = ParetoTail.Fit(excesses);
        return tail.Shape > 0 ? tail : new ParetoTail(Math.Max(1e-9, excesses.DefaultIfEmpty().Average()), 0);
    }

    private static PartScore ScoreOf(PartHistory history, QuantileTable[] tables)
    {
        int last = QuantileTable.Levels.Length - 1;
        (QuantileTable Table, HalfHour Time)[] unseen = [.. tables.SelectMany(table => table.Range.Times.Select(time => (Table: table, Time: time)))
            .Where(at => IsHeldOut(at.Time) && !double.IsNaN(history.Values[at.Time]) && (history.Part != NeedPart.Solar || at.Table.At(at.Time, last / 2) > Daylight))];
        double Mean(Func<QuantileTable, HalfHour, double> of) => unseen.Select(at => of(at.Table, at.Time)).DefaultIfEmpty().Average();
        return new PartScore(
            history.Part,
            [.. Enumerable.Range(0, last + 1).Select(level => Mean((table, time) => (1 + Math.Sign(table.At(time, level) - history.Values[time])) / 2.0))],
            [.. Enumerable.Range(0, last / 2).Select(level => Mean((table, time) => table.At(time, last - level) - table.At(time, level)))]);
    }
}

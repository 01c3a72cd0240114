namespace Twin.Models;

/// <summary>How far homes move from their baseline when asked, as quantiles learnt from past events. Immutable.</summary>
internal sealed class ResponseModel
{
    private const byte Format = 1;
    private const double MildC = 10;

    // How far one event may differ from the next before more are seen: a share of the response, and a share of the scale.
    private const double ResponseDoubt = 0.5, ScaleDoubt = 0.05;

    // A few days show less error than other days will bring. The variance is doubled at one event fewer than this.
    private const double NoiseDoubt = 3;

    private readonly ResponseFit fit;
    private readonly double usualTemperature;
    private readonly TrainedRange? down, up;

    private ResponseModel(ResponseFit fit, double usualTemperature, TrainedRange? down, TrainedRange? up) =>
        (this.fit, this.usualTemperature, this.down, this.up) = (fit, usualTemperature, down, up);

    /// <summary>0.05 to 0.95.</summary>
    public static IReadOnlyList<double> Ventiles { get; } = [.. Enumerable.Range(1, 19).Select(step => step / 20.0)];

    /// <summary>Null where no sample has both a baseline and a reading inside its event.</summary>
    public static ResponseModel? Train(IReadOnlyList<ResponseSample> samples, LocalCalendar calendar)
    {
        double temperature = samples.SelectMany(sample => Sample.Known(sample.Case.TemperatureC.Within(sample.Case.Terms.Window).Values)).DefaultIfEmpty(MildC).Average();
        ResponseRow[] rows = ResponseRows.Of(samples, calendar, temperature);
        TrainedRange? Seen(Direction direction) => TrainedRange.Of(rows.Select(row => row.Case.Terms).Where(terms => terms.Direction == direction));
        return rows.Length == 0 ? null : new ResponseModel(ResponseFit.Of(rows), temperature, Seen(Direction.Down), Seen(Direction.Up));
    }

    /// <exception cref="InvalidDataException">The model is from a later release.</exception>
    public static ResponseModel Read(BinaryReader reader) => reader.ReadByte() is var format and not Format
        ? throw new InvalidDataException($"a stored response model has format {format}; this release reads {Format}")
        : new(ResponseFit.Read(reader), reader.ReadDouble(), reader.ReadOptional(TrainedRange.Read), reader.ReadOptional(TrainedRange.Read));

    public void Write(BinaryWriter writer)
    {
        writer.Write(Format);
        fit.Write(writer);
        writer.Write(usualTemperature);
        writer.WriteOptional(down, range => range.Write(writer));
        writer.WriteOptional(up, range => range.Write(writer));
    }

    /// <summary>Null for a direction never seen.</summary>
    public TrainedRange? RangeOf(Direction direction) => direction == Direction.Up ? up : down;

    /// <summary>Why the terms lie outside what was learnt from, or null.</summary>
    public string? Refusal(EventTerms terms) =>
        RangeOf(terms.Direction) is { } range ? range.Refusal(terms) : $"the direction has never been tried: there are no turn-{EnumNames.Of(terms.Direction)} events to learn from";

    /// <summary>For each level, the quantile of metered less baseline in kWh, over <see cref="ResponseCase.RangeOf"/>. It refuses nothing.</summary>
    /// <param name="levels">Above 0 and below 1. Each is worked out alone, and none cross.</param>
    public Series[] Predict(ResponseCase asked, IReadOnlyList<double> levels, LocalCalendar calendar)
    {
        var features = new ResponseFeatures(asked, calendar, usualTemperature);
        HalfHourRange range = features.Range;
        double[] multiples = [.. levels.Select(fit.Band.Multiple)];
        double[][] kwh = [.. levels.Select(_ => new double[range.Length])];
        Span<double> row = stackalloc double[ResponseFeatures.Count], spread = stackalloc double[ResponseFeatures.SpreadCount];
        double typical = fit.Noise.Of(asked.Homes), events = RangeOf(asked.Terms.Direction)?.Events ?? 0.25;
        double widened = typical * Math.Sqrt(1 + (NoiseDoubt / (1 + (up?.Events ?? 0) + (down?.Events ?? 0))));
        for (HalfHour time = range.Start; time < range.End; time++)
        {
            features.Fill(time, row);
            double median = VectorKernels.Dot(ref row[0], ref fit.Median[0], row.Length), scale = features.Scale(time);
            features.FillSpread(time, Math.Abs(median) / typical, spread);
            (double below, double above) = fit.Band.Widths(spread);

            // With many events their own errors show how much they differ, and this fades away.
            double doubt = ResponseBand.WidthScore * double.Hypot(ResponseDoubt * median, asked.Terms.Window.Contains(time) ? ScaleDoubt : 0) / Math.Sqrt(events);
            (below, above) = (double.Hypot(widened * below, doubt), double.Hypot(widened * above, doubt));
            for (int level = 0; level < kwh.Length; level++)
            {
                kwh[level][time - range.Start] = scale * (median + (multiples[level] * (multiples[level] < 0 ? below : above)));
            }
        }

        return [.. kwh.Select(values => new Series(range.Start, values))];
    }
}

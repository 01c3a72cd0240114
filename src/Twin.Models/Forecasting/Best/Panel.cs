namespace Twin.Models;

/// <summary>The best forecast and what it was made from, in the subject's units.</summary>
/// <param name="SingleRun">The blend on the single run's weather.</param>
/// <param name="Ensemble">The mean of the blend over the members, as far as they go.</param>
/// <param name="Growth">How many times a day-ahead error each one is expected to be, before calibration.</param>
/// <param name="Errors">Null until errors have been measured.</param>
internal sealed record PanelForecast(Series Best, Series SingleRun, Series Ensemble, Series[] Experts, Series Growth, ErrorSamples? Errors, MemberSpread? Members);

/// <summary>A node's experts, and how they and their blend have fared at each lead on forecasts that were really issued. Immutable.</summary>
/// <param name="LearnedAt">Null until it has learned.</param>
/// <param name="Blends">For each tracked lead, the record of the experts.</param>
/// <param name="Sources">For each tracked lead, the record of the single weather run and the ensemble.</param>
internal sealed record Panel(HalfHour? LearnedAt, Boosting Boosting, PackedSeries YearAgo, PendingDay[] Pending, BlendRecord[] Blends, BlendRecord[] Sources, Calibration? Bands)
{
    private const double NarrowestShare = 0.3;

    private static readonly Expert[] Experts = Enum.GetValues<Expert>();
    private static readonly double[] EvenSources = [1, 1];

    public static Panel Empty { get; } = new(
        null, Boosting.None, PackedSeries.Of(default), [], [.. Leads.Days.Select(_ => BlendRecord.Empty(Experts.Length))], [.. Leads.Days.Select(_ => BlendRecord.Empty(2))], null);

    /// <summary>For each tracked lead, the weight that each expert had in the last midnight forecast.</summary>
    public double[][] LastWeights { get; init; } = [];

    public static Panel Read(BinaryReader reader) => new(
        reader.ReadOptionalHalfHour(),
        Boosting.Read(reader),
        PackedSeries.Read(reader),
        reader.ReadList(() => PendingDay.Read(reader)),
        reader.ReadList(() => BlendRecord.Read(reader)),
        reader.ReadList(() => BlendRecord.Read(reader)),
        reader.ReadOptional(Calibration.Read))
    {
        LastWeights = reader.ReadList(reader.ReadArray<double>),
    };

    /// <summary>Scores the days that have settled, then forecasts and keeps that forecast to be scored in turn.</summary>
    /// <param name="subject">As of 00:00 UTC.</param>
    public (Panel Panel, PanelForecast Forecast) Learn(Subject subject)
    {
        ForecastContext context = subject.Context;
        (BlendRecord[] blends, BlendRecord[] sources, Calibration? bands) = ([.. Blends], [.. Sources], Bands);
        foreach (IGrouping<HalfHour, PendingDay> day in Pending.Where(pending => pending.Day.End <= context.LearnsUntil).GroupBy(pending => pending.Day.Start).OrderBy(day => day.Key))
        {
            bands = bands?.After(day, subject);
            foreach (PendingDay pending in day.Where(_ => context.Uses(Techniques.LearnedWeights)))
            {
                blends[pending.Lead] = blends[pending.Lead].After(pending.Experts, pending.Best, subject.Observed);
                sources[pending.Lead] = pending.Sources[0].SameAs(pending.Sources[1]) ? sources[pending.Lead] : sources[pending.Lead].After(pending.Sources, pending.Best, subject.Observed);
            }
        }

        Panel learned = this with
        {
            LearnedAt = context.Issued,
            Boosting = Boosting.Decide(subject),
            Blends = blends,
            Sources = sources,
            Bands = context.Uses(Techniques.LearnedBands) ? bands ?? Calibration.Start(subject) : null,
        };
        PanelForecast forecast = learned.Forecast(subject, out double[][] weights);
        IEnumerable<PendingDay> issued = subject.Observed.Length == 0 ? [] : Leads.Days.Select((_, lead) => PendingDay.Of(lead, forecast));
        return (learned with { Pending = [.. Pending.Where(pending => pending.Day.End > context.LearnsUntil), .. issued], LastWeights = weights }, forecast);
    }

    public PanelForecast Forecast(Subject subject) => Forecast(subject, out _);

    public void Write(BinaryWriter writer)
    {
        writer.WriteOptional(LearnedAt);
        Boosting.Write(writer);
        YearAgo.Write(writer);
        writer.WriteList(Pending, pending => pending.Write(writer));
        writer.WriteList(Blends, blend => blend.Write(writer));
        writer.WriteList(Sources, blend => blend.Write(writer));
        writer.WriteOptional(Bands, bands => bands.Write(writer));
        writer.WriteList(LastWeights, weights => writer.WriteArray<double>(weights));
    }

    private static Series Mix(Series[] forecasts, double[][] weightsByLead) => SeriesExtensions.SumOfKnown(forecasts[0].Range, forecasts.Select((forecast, i) =>
    {
        Func<int, double> weightAt = lead => weightsByLead[lead][i];
        return Series.From(forecast.Range, time => forecast[time] * Leads.Interpolate(time - forecast.Start, weightAt));
    }));

    private PanelForecast Forecast(Subject subject, out double[][] weights)
    {
        ForecastContext context = subject.Context;
        Series Limited(Series forecast) => Series.From(context.Horizon, time => subject.Limit(time, forecast[time]));
        bool learns = subject.Observed.Length > 0 && !context.Node.NormallyOpen, adapts = learns && context.Uses(Techniques.Adaptation);
        (Series? boosted, Adaptation? adapted) = learns ? subject.Consult(Boosting.Current) : default;
        adapted = adapts ? adapted : null;
        Series?[] opinions =
        [
            subject.Corrected, adapted?.Adaptive, adapted?.Persistent, boosted,
            learns && subject.FollowsTheWeek && context.Uses(Techniques.Analogue) ? Analogue.Forecast(subject, YearAgo) : null,
        ];

        // An absent expert has no weight. Another is scored in its place, so that it starts from a fair record when it comes.
        Series[] experts = [.. opinions.Select(opinion => Limited(Series.Layered(context.Horizon, [adapted?.Adaptive ?? subject.Corrected, opinion ?? Series.Empty])))];
        weights = [.. Blends.Select((blend, lead) => blend.Weights([.. Experts.Select(expert => opinions[(int)expert] is null ? 0 : subject.PriorWeight(expert, Leads.Days[lead]))]))];
        Series blended = Mix(experts, weights), singleRun = Limited(adapted?.Anchored(blended) ?? blended);

        Series memories = Series.From(context.Horizon, time => adapted?.Memory(time) ?? 0);
        MemberSpread? members = subject.EvaluateMembers()?.Map((time, shift) => subject.Limit(time, singleRun[time] + (shift * (1 - memories[time]))) - singleRun[time]);
        (Series meanShift, Series scatter) = members?.Summarise() ?? (Series.Empty, Series.Empty);
        Series ensemble = Limited(SeriesExtensions.SumOfKnown(context.Horizon, [singleRun, meanShift]));
        Series best = members is null ? singleRun : Limited(Mix([singleRun, ensemble], [.. Sources.Select(source => source.Weights(EvenSources))]));

        (Series scale, Series skew) = Bands?.Expect(subject, best) ?? (Series.Empty, Series.Empty);
        int stale = Math.Max(0, context.Issued - context.SettlementGap - 1 - (subject.Observed.LastKnown() ?? subject.Modelled.Start));
        bool weatherIsForecast = subject.UsesWeather && context.HasWeatherForecasts;
        Series growth = Series.From(context.Horizon, time =>
        {
            // Where there are members, their scatter takes the place of what is assumed about the weather.
            int lead = time - context.Issued + stale;
            double fromMembers = scatter[time] / scale[time], memory = memories[time];
            return Math.Max(NarrowestShare, Math.Sqrt(1 - (memory * memory)))
                * (double.IsFinite(fromMembers) ? double.Hypot(subject.Growth(time, lead, weatherIsForecast: false), fromMembers) : subject.Growth(time, lead, weatherIsForecast));
        });
        ErrorSamples? errors = Bands is null ? null
            : new ErrorSamples(Bands.Samples, Series.From(context.Horizon, time => scale[time] * growth[time] * Bands.StretchAt(time - context.Issued)), skew);
        return new PanelForecast(best, singleRun, ensemble, experts, growth, errors, members);
    }
}

namespace Twin.Models;

/// <summary>One portfolio's part in a measured event.</summary>
/// <param name="AssetClass">Null for all of its classes together.</param>
internal sealed record Lesson(string Event, string? AssetClass, ResponseSample Sample)
{
    public EventTerms Terms => Sample.Case.Terms;
}

/// <summary>The operator's model: one response for each asset class that has had events, and one for any other. Immutable.</summary>
/// <param name="LearnedUntil">The end of the last event that it has seen.</param>
/// <param name="Lessons">How many it learned from.</param>
/// <param name="Reason">Why it was trained.</param>
internal sealed record ResponseModels(HalfHour TrainedAt, HalfHour LearnedUntil, int Lessons, string Reason, ResponseModel Any, IReadOnlyDictionary<string, ResponseModel> ByClass)
{
    private const byte Format = 1;
    private const int RetrainDays = 14, FewestEventsForDrift = 3, WeightAfterDrift = 3;
    private const string Drift = "drift";
    private const double LeastCoverage = 0.7;

    /// <param name="replaces">If it has drifted, the events that it had not seen count several times.</param>
    public static ResponseModels? Train(IReadOnlyList<Lesson> lessons, LocalCalendar calendar, HalfHour now, string reason, ResponseModels? replaces = null)
    {
        int Weight(Lesson lesson) => reason.StartsWith(Drift, StringComparison.Ordinal) && lesson.Terms.Window.End > replaces?.LearnedUntil ? WeightAfterDrift : 1;
        ResponseModel? Of(string? assetClass) => ResponseModel.Train([.. lessons.Where(lesson => lesson.AssetClass == assetClass).SelectMany(lesson => Enumerable.Repeat(lesson.Sample, Weight(lesson)))], calendar);
        string[] classes = [.. lessons.Select(lesson => lesson.AssetClass).OfType<string>().Distinct()];
        return Of(null) is not { } any ? null : new ResponseModels(
            now,
            lessons.Max(lesson => lesson.Terms.Window.End),
            lessons.Count,
            reason,
            any,
            (from name in classes let model = classes.Length == 1 ? any : Of(name) where model is not null select (name, model)).ToDictionary());
    }

    public static ResponseModels FromBytes(byte[] block) => BlockEncoding.Decode(block, Format, (reader, _) => new ResponseModels(
        reader.ReadHalfHour(), reader.ReadHalfHour(), reader.ReadInt32(), reader.ReadString(), ResponseModel.Read(reader), reader.ReadList(() => (reader.ReadString(), ResponseModel.Read(reader))).ToDictionary()));

    /// <summary>The class's own model, as long as it has seen such terms.</summary>
    public ResponseModel For(string? assetClass, EventTerms terms) => assetClass is not null && ByClass.GetValueOrDefault(assetClass) is { } own && own.Refusal(terms) is null ? own : Any;

    /// <summary>Null where the model may stand.</summary>
    public string? ReasonToRetrain(IReadOnlyList<Lesson> lessons, LocalCalendar calendar, HalfHour now)
    {
        Lesson[] unseen = [.. lessons.Where(lesson => lesson.Terms.Window.End > LearnedUntil)];
        double coverage = ResponseScore.Sum(unseen.Where(lesson => lesson.AssetClass is not null).Select(lesson => ResponseScore.Of(
            lesson.Sample, For(lesson.AssetClass, lesson.Terms).Predict(lesson.Sample.Case, ResponseModel.Ventiles, calendar)))).Coverage;
        return lessons.Count - unseen.Length > Lessons ? "history: earlier events have been measured"
            : unseen.Any(lesson => Any.Refusal(lesson.Terms) is not null) ? "range: an event went beyond what it had seen"
            : unseen.DistinctBy(lesson => lesson.Terms.Window).Count() >= FewestEventsForDrift && coverage < LeastCoverage ? $"{Drift}: its 90% band covered {100 * coverage:0}% of the events since"
            : unseen.Length > 0 && now >= TrainedAt.PlusDays(RetrainDays) ? "schedule: there are new events, and a fortnight has passed"
            : null;
    }

    public byte[] ToBytes() => BlockEncoding.Encode(Format, writer =>
    {
        writer.Write(TrainedAt);
        writer.Write(LearnedUntil);
        writer.Write(Lessons);
        writer.Write(Reason);
        Any.Write(writer);
        writer.WriteList([.. ByClass], pair =>
        {
            writer.Write(pair.Key);
            pair.Value.Write(writer);
        });
    });
}

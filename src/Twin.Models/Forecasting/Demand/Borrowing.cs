namespace Twin.Models;

/// <summary>A node that a new one borrows from, with its readings as they were sent.</summary>
internal sealed record Like(Node Node, Series Mw);

/// <summary>A new node's demand, extended back with that of its like, scaled to its own size and daily shape.</summary>
/// <param name="OwnRows">Its own readings before today.</param>
internal sealed record Borrowing(Series History, int OwnRows, IReadOnlyList<Node> Lenders)
{
    /// <summary>From this age on, a node's own history serves it better.</summary>
    public const int Days = 56;

    public const int MostLenders = 3;

    private const int MostCandidates = 12, LeastHeadStartDays = 28, ErrorFamily = 4;

    /// <summary>How far, as a share of the flow, a forecast may be out for a node that has never been read.</summary>
    private const double UnreadDeviation = 0.5;

    /// <summary>With this many days of its own, a node's errors have twice the variance that its borrowed history shows.</summary>
    private const double DoubtDays = 2;

    /// <summary>The nodes that it might borrow from, nearest in the network first. None where it is old enough or is a sum of others.</summary>
    public static IEnumerable<Node> Candidates(Network network, Node node, HalfHour? firstReading, HalfHour issued)
    {
        bool unread = !(firstReading < issued);
        if (node.IsGenerator || node.NormallyOpen || !Network.CarriesFlow(node) || firstReading < issued.UtcMidnight.PlusDays(-Days)
            || network.ChildrenOf(node.Id).Any(child => Network.CarriesFlow(child) && (unread || !child.IsGenerator)))
        {
            return [];
        }

        // A meter with generation behind it does not show demand.
        return network.PathToRoot(node.Id).Skip(1).SelectMany(above => network.Subtree(above.Id))
            .Where(other => other.Kind == node.Kind && other.Id != node.Id && !other.NormallyOpen && !network.HasGeneration(other.Id))
            .Distinct()
            .Take(MostCandidates);
    }

    public static bool CanLend(HalfHour? lendersFirstReading, HalfHour? firstReading, HalfHour issued) =>
        lendersFirstReading <= HalfHour.Min(firstReading ?? issued, issued).UtcMidnight.PlusDays(-LeastHeadStartDays);

    /// <summary>Null where the likes have nothing to lend.</summary>
    public static Borrowing? Of(ForecastContext context, Series own, IReadOnlyList<Like> likes)
    {
        HalfHour midnight = context.Issued.UtcMidnight;
        var lastWeeks = new HalfHourRange(midnight.PlusDays(-LeastHeadStartDays), midnight);
        (Like Like, double Size)[] lenders = [.. likes.Select(like => (like, Sample.MeanAbsolute(like.Mw.Within(lastWeeks).Values))).Where(lender => lender.Item2 > 0)];
        if (lenders.Length == 0 || !context.Uses(Techniques.Borrowing))
        {
            return null;
        }

        // The median passes over a fault in any one of them.
        HalfHourRange range = lenders.Aggregate(own.Range, (all, lender) => all.Cover(lender.Like.Mw.KnownBefore(context.Issued).Range));
        Series typical = Series.From(range, time => Sample.Quantile(Sample.Sorted([.. lenders.Select(lender => lender.Like.Mw[time] / lender.Size)]), 0.5));
        Series settled = own.KnownBefore(midnight);
        Func<HalfHour, double, double> resize = Resizing(context, settled.Length > 0 ? settled : own, typical) ?? ByRating(context.Node, lenders);
        return new Borrowing(
            Series.From(range, time => time >= own.Start && own.Length > 0 ? own[time] : resize(time, typical[time])).KnownBefore(context.Issued),
            settled.CountKnown(),
            [.. lenders.Select(lender => lender.Like.Node)]);
    }

    /// <summary>Whether what was learned rests on a borrowed history that has since been resized much, or given up.</summary>
    public static bool Outdates(Borrowing? borrowing, DemandState? state) =>
        borrowing is null ? state?.OwnRows is not null : !(borrowing.OwnRows <= 1.25 * state?.OwnRows);

    /// <summary>The forecast labelled, with bands that allow for how little is known of the node itself.</summary>
    public OwnForecast Qualify(OwnForecast forecast)
    {
        double days = (double)OwnRows / HalfHour.PerDay;
        UncertainCurve Doubted(UncertainCurve curve) => curve with
        {
            Errors = OwnRows == 0
                ? new ErrorSamples(ErrorHistory.Assumed(forecast.Issued.UtcMidnight, UnreadDeviation, ErrorFamily), curve.Mw.Map(Math.Abs))
                : curve.Errors.Times(_ => Math.Sqrt(1 + (DoubtDays / Math.Max(0.1, days)))),
        };
        return forecast with
        {
            Curves = forecast.Curves.ToDictionary(pair => pair.Key, pair => Doubted(pair.Value)),
            Provenance = forecast.Provenance with
            {
                Fallbacks = [Fallbacks.Borrowed(OwnRows / HalfHour.PerDay, Lenders), .. forecast.Provenance.Fallbacks],
                LastReading = OwnRows == 0 ? null : forecast.Provenance.LastReading,
            },
        };
    }

    /// <summary>A ratio for the size, and a regression by time of day for what that leaves. Null where the two never overlap.</summary>
    private static Func<HalfHour, double, double>? Resizing(ForecastContext context, Series own, Series typical)
    {
        HalfHour[] shared = [.. own.Range.Times.Where(time => !double.IsNaN(own[time] + typical[time]))];
        double lent = shared.Sum(time => typical[time]), ratio = shared.Sum(time => own[time]) / lent;
        if (!(Math.Abs(lent) > 0.2 * shared.Length))
        {
            return null;
        }

        double[][] columns = DemandFeatures.Build(typical.Range, context.Calendar, null, WeatherFrame.Empty, new Dictionary<WeatherVariable, Climatology>());
        static SplineBasis Day(int size) => SplineBasis.Cyclic(DemandFeatures.TimeOfDay, HalfHour.PerDay, size);
        RidgeTerm[] terms = [new(new Term("time of day", Day(24)), 0.5), new(new Term("rest days", Day(12)) { Multiplier = DemandFeatures.RestDay }, 4)];
        double[] left = Series.From(typical.Range, time => own[time] - (ratio * typical[time])).Values.ToArray();
        double[] shift = RidgeFitter.Fit(terms, columns, left, [.. left.Select(_ => 1.0)]).Predict(columns, left.Length);
        return (time, value) => (ratio * value) + shift[time - typical.Start];
    }

    /// <summary>As loaded as its like are, or where a rating is missing, as large.</summary>
    private static Func<HalfHour, double, double> ByRating(Node node, (Like Like, double Size)[] lenders)
    {
        double size = Sample.RoughMedian([.. lenders.Select(lender => lender.Size * node.RatingMw / lender.Like.Node.RatingMw is { } mw && double.IsFinite(mw) ? mw : lender.Size)]);
        return (_, value) => size * value;
    }
}

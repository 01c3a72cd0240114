namespace Twin.Models;

/// <summary>One half-hour of a past event.</summary>
/// <param name="Row">Its target is the change as a share of the scale, and its weight the independent readings that it is worth.</param>
internal sealed record ResponseRow(ResponseCase Case, ResponseFeatures Features, HalfHour Time, QuantileRow Row)
{
    public bool IsInside => Case.Terms.Window.Contains(Time);
}

/// <summary>Picks the half-hours to learn from, so that many events take little longer than a few.</summary>
internal static class ResponseRows
{
    private const int MostOfAKind = 8000, FewestOfAKindInASample = 2;

    /// <summary>A sample with no known half-hour inside its event gives none.</summary>
    public static ResponseRow[] Of(IReadOnlyList<ResponseSample> samples, LocalCalendar calendar, double usualTemperature)
    {
        List<ResponseRow> rows = [];
        var values = new double[ResponseFeatures.Count];
        foreach ((int index, ResponseSample sample) in samples.Index().Where(one => one.Item.Case.Terms.Window.Times.Any(time => double.IsFinite(one.Item.ChangeAt(time)))))
        {
            var features = new ResponseFeatures(sample.Case, calendar, usualTemperature);
            HalfHourRange window = sample.Case.Terms.Window, near = new(window.Start - ResponseFeatures.LeadHalfHours, window.End + ResponseCase.ReboundHalfHours);
            foreach (HalfHour[] times in features.Range.Times.Where(time => double.IsFinite(sample.ChangeAt(time))).GroupBy(time => (window.Contains(time), near.Contains(time)), (_, kind) => kind.ToArray()))
            {
                // The golden ratio starts each sample at another place. A run of half-hours errs together, and is worth about its square root.
                int kept = Math.Min(times.Length, Math.Max(FewestOfAKindInASample, MostOfAKind / samples.Count));
                for (int i = 0; i < kept; i++)
                {
                    HalfHour time = times[(int)((i + Sample.Scattered(index)) * times.Length / kept)];
                    features.Fill(time, values);
                    rows.Add(new ResponseRow(sample.Case, features, time, QuantileRow.Of(values, sample.ChangeAt(time) / features.Scale(time), Math.Sqrt(times.Length) / kept)));
                }
            }
        }

        return [.. rows];
    }
}

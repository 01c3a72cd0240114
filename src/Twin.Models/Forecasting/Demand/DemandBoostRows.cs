using static Twin.Models.DemandFeatures;

namespace Twin.Models;

/// <summary>
/// What the trees see of demand. They forecast its departure from the same half-hour of the last week, mostly from how
/// calendar and weather depart from that week's, so that they hold at a level that they never saw. The order is stored.
/// </summary>
internal sealed class DemandBoostRows
{
    private const int Day = HalfHour.PerDay, Width = 39;

    private readonly Subject subject;
    private readonly double[][] columns;
    private readonly double[] weekdays;
    private readonly Track demand, modelled, temperature, recent, past, irradiance, wind;
    private readonly double[] lastingTemperature;

    public DemandBoostRows(Subject subject, double[][] columns, double[] weekdays)
    {
        (this.subject, this.columns, this.weekdays) = (subject, columns, weekdays);
        Track Of(int column) => new(columns[column] ?? new double[weekdays.Length]);
        (demand, modelled) = (new Track(Unbroken(subject)), new Track(subject.Modelled.Values.ToArray()));
        (temperature, recent, past, irradiance, wind) = (Of(Temperature), Of(RecentTemperature), Of(PastTemperature), Of(Irradiance), Of(Wind));
        lastingTemperature = Smoothing.Trailing(temperature.Values, halfLifeHours: 96);
    }

    public BoostRows For(HalfHour[] times, Func<HalfHour, int> leadOf)
    {
        (float[] features, double[] baselines) = (new float[times.Length * Width], new double[times.Length]);
        for (int n = 0; n < times.Length; n++)
        {
            int row = times[n] - subject.Modelled.Start, lead = leadOf(times[n]), issue = row - lead;
            int yesterday = row - (Day * (1 + (lead / Day))), lastWeek = row - (HalfHour.PerWeek * (1 + (lead / HalfHour.PerWeek)));
            double usual = demand.WeekTo(yesterday), week = demand.Mean(issue - HalfHour.PerWeek, issue), weekMiss = week - modelled.Mean(issue - HalfHour.PerWeek, issue);
            double Change(Track track) => track[row] - track.WeekTo(yesterday);
            double RestDayAt(int other) => columns[RestDay][Math.Clamp(other, 0, weekdays.Length - 1)];
            (double spring, double winter) = double.SinCosPi(2 * (columns[Season][row] + 0.03));
            ReadOnlySpan<double> values =
            [
                columns[TimeOfDay][row], weekdays[row] + columns[Holiday][row], columns[ChristmasDay][row], winter, spring, lead / Day,
                RestDayAt(row - Day), RestDayAt(row + Day), columns[SunHeight]?[row] ?? 0,
                temperature[row], recent[row], past[row], lastingTemperature[row], temperature[row + 4] - temperature[row], temperature[row] - temperature[row - 4],
                temperature.Mean(row - 24, row + 25), temperature[row - 12], temperature[row - 24],
                Change(temperature), Change(recent), Change(past), recent[row] - recent[yesterday], recent.WeekTo(yesterday),
                irradiance[row], irradiance.Mean(row - 6, row + 7), columns[PastIrradiance]?[row] ?? 0, Change(irradiance), wind[row], wind.Mean(row - 24, row + 1),
                Change(modelled), usual,
                demand.Mean(yesterday - 1, Math.Min(issue, yesterday + 2)) - usual,
                demand.Mean(lastWeek - 1, Math.Min(issue, lastWeek + 2)) - usual,
                ((demand[lastWeek] + demand[lastWeek - (7 * Day)] + demand[lastWeek - (14 * Day)] + demand[lastWeek - (21 * Day)]) / 4) - usual,
                demand.Mean(issue - Day, issue) - week,
                demand.Mean(issue - Day, issue) - modelled.Mean(issue - Day, issue) - weekMiss,
                demand.Mean(issue - 6, issue) - modelled.Mean(issue - 6, issue) - weekMiss,
                demand[yesterday] - modelled[yesterday] - (usual - modelled.WeekTo(yesterday)),
                usual - modelled.WeekTo(yesterday),
            ];
            for (int i = 0; i < Width; i++)
            {
                features[(n * Width) + i] = (float)values[i];
            }

            baselines[n] = usual;
        }

        return new BoostRows(features, baselines);
    }

    /// <summary>The demand, with the model and its running error standing in as far as a reading is missing or doubtful.</summary>
    private static double[] Unbroken(Subject subject)
    {
        const double gain = 1.0 / Day;
        double[] values = subject.Modelled.Values.ToArray();
        double level = 0;
        for (int row = 0; row < values.Length; row++)
        {
            HalfHour time = subject.Modelled.Start + row;
            double surprise = double.IsNaN(subject.Observed[time]) ? 0 : subject.Trust(time) * (subject.Observed[time] - values[row] - level);
            values[row] += level + surprise;
            level += gain * surprise;
        }

        return values;
    }

    /// <summary>A column that answers for rows beyond its ends too.</summary>
    private sealed class Track
    {
        private readonly double[] sums;

        public Track(double[] values)
        {
            (Values, sums) = (values, new double[values.Length + 1]);
            for (int i = 0; i < values.Length; i++)
            {
                sums[i + 1] = sums[i] + values[i];
            }
        }

        public double[] Values { get; }

        public double this[int row] => Values[Math.Min(row < 0 ? ((row % Day) + Day) % Day : row, Values.Length - 1)];

        public double Mean(int from, int to)
        {
            to = Math.Clamp(to, 1, Values.Length);
            from = Math.Clamp(from, 0, to - 1);
            return (sums[to] - sums[from]) / (to - from);
        }

        /// <summary>The mean of the row's half-hour on its own day and the six before.</summary>
        public double WeekTo(int row)
        {
            double sum = 0;
            for (int day = 0; day < 7; day++)
            {
                sum += this[row - (day * Day)];
            }

            return sum / 7;
        }
    }
}

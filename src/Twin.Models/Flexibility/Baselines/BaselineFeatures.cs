using System.Runtime.CompilerServices;
using static Twin.Models.DayRows;

namespace Twin.Models;

/// <summary>Walks through one unit's usable days, and gives the terms of any later day from the month before it.</summary>
/// <param name="weather">From <see cref="BaselineWeather"/>.</param>
/// <param name="size">The kWh in which the weather's terms are measured, above zero, so that their coefficients are alike for units of any size.</param>
internal sealed class BaselineFeatures(BaselineDay[] history, double[][] weather, MeterDays meter, double size)
{
    public const int LagDays = 28;

    // What is left of a recent difference for each day that passes unseen.
    private const double RecentFade = 0.9, LastDayFade = 0.7;

    // The share of a day type's difference that is taken off recent days, so that a weekend is not read as a trend.
    private const double DayTypeShare = 0.7;

    private const int Rows = 1 + BaselineWeather.Rows, LateHalfHours = 3;

    private static readonly double[] Slow = LagMean.Weights(14), Fast = LagMean.Weights(2.5), ByType = LagMean.Weights(21), ByWeekday = LagMean.Weights(28);
    private static readonly double[] NightFade = [.. Enumerable.Range(0, Width).Select(slot => double.Exp2(-slot / 3.0))];

    private readonly LagMean usual = new(Slow, Rows), recent = new(Fast, Rows), working = new(ByType), resting = new(ByType);
    private readonly LagMean[] weekdays = [.. Enumerable.Range(0, 7).Select(_ => new LagMean(ByWeekday))];
    private readonly double[] usualMeans = new double[Rows * Width], recentMeans = new double[Rows * Width], terms = new double[BaselineTerms.Count * Width];
    private double recentWorkingWeight;
    private int entered;

    /// <summary>The usual day, as of the last <see cref="Build"/>.</summary>
    public ReadOnlySpan<double> Usual => usualMeans.Row(0);

    public Span<double> this[BaselineTerm term] => terms.Row((int)term);

    /// <summary>Takes in the next usable day.</summary>
    public void Advance()
    {
        Move(meter.Usable[entered], 1);
        if (entered++ >= LagDays)
        {
            Move(meter.Usable[entered - 1 - LagDays], -1);
        }
    }

    /// <param name="place">The day's place, counting on from the start of the history.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build(BaselineDay day, int place)
    {
        int latest = meter.Usable[entered - 1], unseen = place - latest - 1;
        Span<double> atWork = stackalloc double[Width], atRest = stackalloc double[Width], shape = stackalloc double[Width], row = stackalloc double[Width];
        usual.Mean(usualMeans);
        recent.Mean(recentMeans);
        Mix(recentMeans, Math.Pow(RecentFade, unseen), recentMeans, -Math.Pow(RecentFade, unseen), usualMeans);
        Shape(shape);

        Smooth(row, Usual);
        Mix(this[BaselineTerm.Timing], 1, row, -1, Usual);

        working.Excess(atWork, Usual, latest);
        resting.Excess(atRest, Usual, latest);
        (day.IsWorking ? atWork : atRest).CopyTo(this[BaselineTerm.DayType]);
        Mix(row, 1, Usual, 1, this[BaselineTerm.DayType]);
        weekdays[(int)day.Weekday].Excess(this[BaselineTerm.Weekday], row, latest);

        double workShare = recentWorkingWeight / recent.Weight;
        Mix(row, workShare, atWork, 1 - workShare, atRest);
        Mix(this[BaselineTerm.Recent], 1, recentMeans, -DayTypeShare * Math.Pow(RecentFade, unseen), row);
        foreach (BaselineTerm sharp in (ReadOnlySpan<BaselineTerm>)[BaselineTerm.DayType, BaselineTerm.Weekday, BaselineTerm.Recent])
        {
            Smooth(row, this[sharp]);
            Smooth(this[sharp + 1], row);
        }

        Mix(row, 1, meter[latest], -1, Usual);
        Add(row, -DayTypeShare, history[latest].IsWorking ? atWork : atRest);
        Scale(this[BaselineTerm.LastDay], Mean(row) * Math.Pow(LastDayFade, unseen), shape);
        Scale(this[BaselineTerm.LastNight], unseen == 0 ? (row[^1] + row[^2] + row[^3]) / LateHalfHours : 0, NightFade);

        BuildWeather(weather[place], shape);
    }

    /// <summary>Today's weather against that of the usual day, and the recent days' against the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BuildWeather(double[] today, ReadOnlySpan<double> shape)
    {
        for (var term = BaselineTerm.Cold; term <= BaselineTerm.Heat; term++)
        {
            (int row, int isRecent) = Math.DivRem(term - BaselineTerm.Cold, 2);
            if (isRecent == 1)
            {
                Scale(this[term], size, recentMeans.Row(1 + row));
            }
            else
            {
                Mix(this[term], size, today.Row(row), -size, usualMeans.Row(1 + row));
            }

            // Panels follow the sun alone; heating and lighting also follow the home's own day.
            if (row != BaselineWeather.Sun)
            {
                Multiply(this[term], shape);
            }
        }
    }

    /// <summary>When in the day the unit is active: about 1 on average, and 0 for one that has fallen idle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shape(Span<double> shape)
    {
        for (int slot = 0; slot < Width; slot++)
        {
            shape[slot] = Math.Abs(usualMeans[slot]);
        }

        Smooth(shape, shape);
        Scale(shape, 1 / (Mean(shape) + (0.05 * size)), shape);
    }

    private void Move(int day, int sign)
    {
        usual.Move(day, sign, meter[day], weather[day]);
        recent.Move(day, sign, meter[day], weather[day]);
        (history[day].IsWorking ? working : resting).Move(day, sign, meter[day]);
        weekdays[(int)history[day].Weekday].Move(day, sign, meter[day]);
        recentWorkingWeight += history[day].IsWorking ? sign * Fast[day] : 0;
    }
}

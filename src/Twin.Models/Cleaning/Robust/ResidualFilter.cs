using System.Buffers;

namespace Twin.Models;

/// <summary>What the residuals say of one supposed disturbance: its generalised least-squares fit.</summary>
internal readonly record struct Evidence(double Score, double Information)
{
    public double Size => Information > 0 ? Score / Information : 0;

    /// <summary>The size in standard errors.</summary>
    public double Z => Information > 0 ? Score / Math.Sqrt(Information) : 0;

    /// <summary>Twice the log-likelihood gained by allowing the disturbance.</summary>
    public double Gain => Score * Size;
}

/// <summary>
/// A Kalman filter and smoother of the load's residual, with the slow and fast parts of <see cref="LoadNoise"/> as its state.
/// One pass each way bridges every hole, and prices a shift of level between any two readings.
/// </summary>
internal sealed class ResidualFilter : IDisposable
{
    /// <summary>The slow part fades in about a week.</summary>
    private const double SlowCarry = 0.997;

    private readonly double[] shape;
    private readonly Point[] points;

    public ResidualFilter(Worksheet sheet, Expectation expected)
    {
        shape = expected.Shape;
        points = ArrayPool<Point>.Shared.Rent(sheet.Length + 1);
        Array.Clear(points, 0, sheet.Length + 1);
        Filter(sheet, expected.Noise);
        Smooth();
    }

    public void Dispose() => ArrayPool<Point>.Shared.Return(points);

    /// <summary>The evidence for a lasting change of level between this reading and the one before.</summary>
    public Evidence StepAt(int i) => new(points[i].SlowScore, points[i].SlowInformation);

    /// <summary>The shape plus the likeliest residual, given the readings on both sides.</summary>
    public double[] BridgedLoad()
    {
        double[] load = new double[shape.Length];
        double slow = 0, fast = 0;
        for (int i = 0; i < load.Length; i++)
        {
            ref Point at = ref points[i];
            slow += at.SlowVariance * at.SlowScore;
            fast += at.FastVariance * at.FastScore;
            load[i] = shape[i] + slow + fast;
            (slow, fast) = (slow * SlowCarry, fast * at.FastCarry);
        }

        return load;
    }

    /// <summary>Follows a disturbance through one more reading, at which it has the given height.</summary>
    public void Extend(ref Trace trace, int i, double height)
    {
        ref Point at = ref points[i];
        double surprise = height - trace.Slow - trace.Fast;
        trace.Score += surprise * at.Surprise * at.Precision;
        trace.Information += surprise * surprise * at.Precision;
        trace.Slow = (SlowCarry * trace.Slow) + (at.SlowGain * surprise);
        trace.Fast = (at.FastCarry * trace.Fast) + (at.FastGain * surprise);
    }

    /// <summary>The evidence for a disturbance that was followed up to <paramref name="end"/>, and is absent from there on.</summary>
    public Evidence Close(in Trace trace, int end)
    {
        ref Point at = ref points[end];
        (double slow, double fast) = (trace.Slow, trace.Fast);
        return new Evidence(
            trace.Score - (slow * at.SlowScore) - (fast * at.FastScore),
            trace.Information + (slow * slow * at.SlowInformation) + (2 * slow * fast * at.CrossInformation) + (fast * fast * at.FastInformation));
    }

    /// <summary>How much wilder than usual the readings beside each one are, as a ratio of variances: passing cloud, for one.</summary>
    private static double[] Restlessness(Worksheet sheet, double[] shape, LoadNoise noise)
    {
        const int Reach = 4;
        double[] squares = new double[sheet.Length + (2 * Reach) + 1], result = new double[sheet.Length];
        Array.Fill(squares, 1);
        for (int i = 1; i < sheet.Length; i++)
        {
            double z = (sheet.Load[i] - shape[i] - sheet.Load[i - 1] + shape[i - 1]) / noise.Jump(i);
            squares[i + Reach] = double.IsNaN(z) ? 1 : double.MinNative(z * z, 16);
        }

        double sum = squares.Take(2 * Reach).Sum();
        for (int i = 0; i < result.Length; i++)
        {
            sum += squares[i + (2 * Reach)];
            result[i] = double.MaxNative(1, (sum - squares[i + Reach]) / (2 * Reach));
            sum -= squares[i];
        }

        return result;
    }

    private void Filter(Worksheet sheet, LoadNoise noise)
    {
        double[] restlessness = Restlessness(sheet, shape, noise);
        double slow = 0, fast = 0, slowVariance = 0, covariance = 0, fastVariance = 0;
        for (int i = 0; i < sheet.Length; i++)
        {
            ref Point at = ref points[i];
            at.SlowVariance = i == 0 ? 4 * noise.Spread(0) * noise.Spread(0) : noise.SlowVariance(i);
            at.FastVariance = i == 0 ? noise.Spread(0) * noise.Spread(0) : noise.FastVariance(i) * restlessness[i];
            double carry = at.FastCarry = noise.FastCarry(Math.Min(i + 1, sheet.Length - 1));
            slowVariance += at.SlowVariance;
            fastVariance += at.FastVariance;
            if (double.IsNaN(sheet.Load[i]))
            {
                // Nothing checks the fast part inside a hole, so it must not grow there.
                carry = at.FastCarry = Math.Min(carry, 0.98);
            }
            else
            {
                double withSlow = slowVariance + covariance, withFast = fastVariance + covariance, error = sheet.GenerationError[i];
                at.Precision = 1 / (withSlow + withFast + (error * error));
                at.Surprise = sheet.Load[i] - shape[i] - slow - fast;
                double slowGain = withSlow * at.Precision, fastGain = withFast * at.Precision;
                (slow, fast) = (slow + (slowGain * at.Surprise), fast + (fastGain * at.Surprise));
                slowVariance -= slowGain * withSlow;
                covariance -= slowGain * withFast;
                fastVariance -= fastGain * withFast;
                (at.SlowGain, at.FastGain) = (SlowCarry * slowGain, carry * fastGain);
            }

            (slow, fast) = (slow * SlowCarry, fast * carry);
            slowVariance *= SlowCarry * SlowCarry;
            covariance *= SlowCarry * carry;
            fastVariance *= carry * carry;
        }
    }

    /// <summary>The backward recursion of the disturbance smoother, through the filter's transition [[a, b], [c, d]].</summary>
    private void Smooth()
    {
        for (int i = shape.Length - 1; i >= 0; i--)
        {
            ref Point at = ref points[i];
            ref Point next = ref points[i + 1];
            double a = SlowCarry - at.SlowGain, b = -at.SlowGain, c = -at.FastGain, d = at.FastCarry - at.FastGain;
            (double slow, double cross, double fast) = (next.SlowInformation, next.CrossInformation, next.FastInformation);
            at.SlowScore = (at.Surprise * at.Precision) + (a * next.SlowScore) + (c * next.FastScore);
            at.FastScore = (at.Surprise * at.Precision) + (b * next.SlowScore) + (d * next.FastScore);
            at.SlowInformation = at.Precision + (a * a * slow) + (2 * a * c * cross) + (c * c * fast);
            at.CrossInformation = at.Precision + (a * b * slow) + (((a * d) + (b * c)) * cross) + (c * d * fast);
            at.FastInformation = at.Precision + (b * b * slow) + (2 * b * d * cross) + (d * d * fast);
        }
    }

    /// <summary>A supposed disturbance so far: what the filter has taken in of it, and how well it matches the filter's surprises.</summary>
    internal struct Trace
    {
        public double Slow, Fast, Score, Information;
    }

    private struct Point
    {
        public double SlowVariance, FastVariance, FastCarry;
        public double Surprise, Precision, SlowGain, FastGain;
        public double SlowScore, FastScore, SlowInformation, CrossInformation, FastInformation;
    }
}

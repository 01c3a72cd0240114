using System.Diagnostics;
using MathNet.Numerics.Distributions;
using Twin.Models;

namespace Twin.Benchmarks;

/// <summary>Times one fit, smoothing search included, beside mgcv's <c>bam</c> on the same rows and an equivalent model.</summary>
internal static class GamBenchmark
{
    private const int Rows = 30_000, Repeats = 5;
    private const int TimeOfDay = 0, DayType = 1, Season = 2, Temperature = 3, Irradiance = 4, Wind = 5;
    private const double TargetShare = 0.2;

    // Both of bam's methods are timed, and the faster is the baseline.
    private const string Baseline = """
        suppressMessages(library(mgcv))
        d <- read.csv(commandArgs(TRUE)[1])
        d$type <- factor(d$type)
        model <- y ~ type + s(tod, by = type, bs = "cp", k = 25) + s(doy, bs = "cp", k = 21) + s(temp, bs = "ps", k = 20) +
          s(irr, bs = "ps", k = 10) + s(wind, bs = "ps", k = 10) + ti(tod, doy, bs = "cp", k = c(12, 9)) +
          ti(temp, tod, bs = c("ps", "cp"), k = c(8, 8))
        for (discrete in c(FALSE, TRUE)) {
          seconds <- Inf
          for (i in 1:3) {
            took <- system.time(fit <- bam(model, data = d, discrete = discrete, knots = list(tod = c(0, 48), doy = c(0, 1))))
            seconds <- min(seconds, took[["elapsed"]])
          }
          cat(length(coef(fit)), seconds, sqrt(mean((fitted(fit) - d$y)^2)), sqrt(mean((fitted(fit) - d$truth)^2)), "\n")
        }
        """;

    public static bool Run()
    {
        (double[][] columns, double[] truth, double[] response) = Simulate();
        Result ours = Enumerable.Range(0, Repeats).Select(_ => Fit(columns, truth, response)).MinBy(result => result.Seconds)!;
        Console.WriteLine($"{Rows:N0} rows; the fastest of several fits, each on one thread");
        Console.WriteLine($"{"",-22}{"coefficients",13}{"seconds",9}{"RMSE to data",14}{"RMSE to truth",15}");
        Print("Twin", ours);
        if (FitInR(columns, truth, response) is not [var exact, var discrete])
        {
            Console.WriteLine("SKIPPED the baseline: it needs Rscript and mgcv");
            return true;
        }

        Print("mgcv bam", exact);
        Print("mgcv bam, discrete", discrete);
        double share = ours.Seconds / Math.Min(exact.Seconds, discrete.Seconds);
        Console.WriteLine($"Twin takes {share:F3} of the faster bam's time; the target is {TargetShare}");
        return share <= TargetShare;
    }

    private static Result Fit(double[][] columns, double[] truth, double[] response)
    {
        long started = Stopwatch.GetTimestamp();
        SplineBasis Day(int size) => SplineBasis.Cyclic(TimeOfDay, 48, size);
        SplineBasis Over(int column, int size) => SplineBasis.Open(column, columns[column].Min(), columns[column].Max(), size);
        Term[] terms =
        [
            new("time of day", Day(24)) { Factor = DayType, Levels = 3 },
            new("day of year", SplineBasis.Cyclic(Season, 1, 20)),
            new("temperature", Over(Temperature, 20)),
            new("irradiance", Over(Irradiance, 10)),
            new("wind", Over(Wind, 10)),
            new("time of day by day of year", Day(10), SplineBasis.Cyclic(Season, 1, 7)),
            new("temperature by time of day", Over(Temperature, 8), Day(6)),
        ];
        Gam gam = GamFitter.Fit(terms, columns, response);
        double[] fitted = gam.Predict(columns, Rows);
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        double Rmse(double[] target) => Math.Sqrt(fitted.Zip(target, (a, b) => (a - b) * (a - b)).Average());
        return new Result(terms.Sum(term => term.Size), seconds, Rmse(response), Rmse(truth));
    }

    private static Result[] FitInR(double[][] columns, double[] truth, double[] response)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("twin-gam");
        try
        {
            string data = Path.Combine(folder.FullName, "data.csv"), script = Path.Combine(folder.FullName, "bam.R");
            double[][] all = [.. columns, truth, response];
            File.WriteAllLines(data, ["tod,type,doy,temp,irr,wind,truth,y", .. Enumerable.Range(0, Rows).Select(row => string.Join(',', all.Select(column => column[row])))]);
            File.WriteAllText(script, Baseline);
            return [.. (ExternalTool.Run("Rscript", script, data) ?? "")
                .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(line => Array.ConvertAll(line.Split(' '), double.Parse))
                .Select(fields => new Result((int)fields[0], fields[1], fields[2], fields[3]))];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>A half-hourly load with daily, weekly, seasonal and weather effects, and independent noise.</summary>
    private static (double[][] Columns, double[] Truth, double[] Response) Simulate()
    {
        var random = new Random(1);
        double[][] columns = [.. Enumerable.Range(0, Wind + 1).Select(_ => new double[Rows])];
        double[] truth = new double[Rows], response = new double[Rows];
        double warmth = 0, gust = 0;
        for (int row = 0; row < Rows; row++)
        {
            double day = row % 48 / 48.0, year = row / (48 * 365.0) % 1, winter = double.CosPi(2 * year), night = double.CosPi(2 * day);
            int type = Math.Max(0, (row / 48 % 7) - 4);
            (warmth, gust) = ((0.99 * warmth) + Normal.Sample(random, 0, 0.4), (0.98 * gust) + Normal.Sample(random, 0, 0.5));
            double celsius = 10 - (7 * winter) - (3 * night) + warmth, wind = Math.Abs(5 + gust);
            double sun = Math.Max(0, -night - (0.4 * winter)) * 600 * random.NextDouble();
            double[] values = [row % 48, type, year, celsius, sun, wind];
            for (int column = 0; column < values.Length; column++)
            {
                columns[column][row] = values[column];
            }

            truth[row] = 10 - ((2 - (0.4 * type)) * night) - (0.8 * double.SinPi(4 * day)) + winter + (0.6 * winter * double.SinPi(2 * day))
                + (0.3 * (1 - (0.3 * night)) * Math.Log(1 + Math.Exp((14 - celsius) / 2))) - (0.002 * sun) + (0.2 * Math.Sqrt(1 + wind));
            response[row] = truth[row] + Normal.Sample(random, 0, 0.4);
        }

        return (columns, truth, response);
    }

    private static void Print(string name, Result result) =>
        Console.WriteLine($"{name,-22}{result.Coefficients,13}{result.Seconds,9:F3}{result.RmseToData,14:F4}{result.RmseToTruth,15:F4}");

    private sealed record Result(int Coefficients, double Seconds, double RmseToData, double RmseToTruth);
}

using System.Diagnostics;
using System.Text.Json;
using Twin.Domain;
using Twin.Formats;
using Twin.Models;

namespace Twin.Benchmarks;

/// <summary>Backtests the real cases beside the repository, and has their independent scorer judge the day-ahead forecasts.</summary>
internal static class BacktestBenchmark
{
    private const double Tolerance = 1.03;

    // The limits are the scores published with the cases for mgcv's bam with fixed corrections.
    private static readonly Window[] Windows =
    [
        new("stentaway", new(2019, 7, 1), new(2020, 6, 22), 0.0499, 0.01219),
        new("southwest", new(2020, 11, 1), new(2021, 9, 19), 0.0736, 0.02042),
        new("gefcom2012", new(2007, 7, 1), new(2008, 6, 19), 0.0545, 0.01371),
        new("windfarm", new(2010, 7, 1), new(2010, 12, 29), 0.1222, 0.02943),
        new("gb", new(2022, 10, 1), new(2023, 9, 19), null, null),
    ];

    private static readonly ForecastModel[] Models = [ForecastModel.Original, ForecastModel.Optimised];

    /// <param name="cases">The names of the cases to run; none runs all.</param>
    public static bool Run(string[] cases)
    {
        if (cases.Except(Windows.Select(window => window.Case)).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"'{unknown}' is not one of {string.Join(", ", Windows.Select(window => window.Case))}");
            return false;
        }

        string shared = Path.GetFullPath(Path.Combine("..", "shared"));
        if (!Directory.Exists(Path.Combine(shared, "cases")))
        {
            Console.WriteLine("SKIPPED: it needs ../shared/cases, seen from the working directory");
            return true;
        }

        DirectoryInfo scratch = Directory.CreateTempSubdirectory("twin-backtests");
        try
        {
            Console.WriteLine($"{"case",-12}{"model",-11}{"rMAE",8}{"pinball",9}{"cover90",9}{"seconds",9}   against the corrected GAM");
            bool[] met = [.. Windows.Where(window => cases.Length == 0 || cases.Contains(window.Case)).Select(window => Run(window, shared, scratch.FullName))];
            return !met.Contains(false);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static bool Run(Window window, string shared, string scratch)
    {
        string folder = Path.Combine(shared, "cases", window.Case);
        string[] files = [.. Models.Select(model => Path.Combine(scratch, $"{model}.csv"))];
        Case source = CaseReader.Read(folder);
        long started = Stopwatch.GetTimestamp();
        using (StreamWriter original = new(files[0]), optimised = new(files[1]))
        {
            BacktestWriter[] writers = [new(original, Models[0], leadDay: 1), new(optimised, Models[1], leadDay: 1)];
            foreach (IssuedForecast issued in Backtest.Run(source, window.From, window.To, CancellationToken.None).SelectMany(day => day))
            {
                Array.ForEach(writers, writer => writer.Write(issued.Node, issued.Forecast));
            }
        }

        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        bool met = true;
        foreach ((ForecastModel model, string file) in Models.Zip(files))
        {
            if (ExternalTool.Run("python3", Path.Combine(shared, "score.py"), "forecast", folder, file) is not { } json)
            {
                Console.WriteLine($"{window.Case,-12}ran in {seconds:F1} s, but python3 could not score it");
                return false;
            }

            Score score = JsonSerializer.Deserialize<Score>(json, JsonSerializerOptions.Web)!;
            (double? rmae, double? pinball) = model == ForecastModel.Optimised ? (score.Rmae / window.PeerRmae, score.Pinball / window.PeerPinball) : (null, null);
            met &= !(rmae > Tolerance || pinball > Tolerance);
            Console.WriteLine(
                $"{window.Case,-12}{model,-11}{score.Rmae,8:F4}{score.Pinball,9:F5}{score.Cover90,9:F3}{seconds,9:F1}{(rmae is null ? "" : $"   {rmae:F3} / {pinball:F3}")}");
        }

        return met;
    }

    private sealed record Window(string Case, DateOnly From, DateOnly To, double? PeerRmae, double? PeerPinball);

    private sealed record Score(double Rmae, double Pinball, double Cover90);
}

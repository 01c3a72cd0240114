using System.Text.Json;
using Twin.Domain;
using Twin.Formats;
using Twin.Models;

namespace Twin.Benchmarks;

/// <summary>Day-ahead scores from the independent scorer.</summary>
internal sealed record Score(double Rmae, double Pinball, double Cover90)
{
    public override string ToString() => $"{Rmae:F4} / {Pinball:F5}  {Cover90:P1}";
}

/// <summary>A real case beside the repository, with its window and the best scores that its peers have on it.</summary>
/// <param name="Target">The share of the peers' scores that ours may be.</param>
internal sealed record RealCase(string Name, DateOnly From, DateOnly To, double PeerRmae = double.NaN, double PeerPinball = double.NaN, double Target = 0.95)
{
    private static readonly RealCase[] All =
    [
        new("stentaway", new(2019, 7, 1), new(2020, 6, 22), 0.0499, 0.01215),
        new("southwest", new(2020, 11, 1), new(2021, 9, 19), 0.0531, 0.01419),
        new("gefcom2012", new(2007, 7, 1), new(2008, 6, 19), 0.0545, 0.01287),
        new("windfarm", new(2010, 7, 1), new(2010, 12, 29), 0.1222, 0.02943, Target: 0.98),
        new("gb", new(2022, 10, 1), new(2023, 9, 19)),
    ];

    public static string Shared { get; } = Path.GetFullPath(Path.Combine("..", "shared"));

    public string Folder => Path.Combine(Shared, "cases", Name);

    /// <param name="names">None runs all.</param>
    public static bool RunEach(string[] names, Func<RealCase, bool> run)
    {
        if (names.Except(All.Select(one => one.Name)).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"'{unknown}' is not one of {string.Join(", ", All.Select(one => one.Name))}");
            return false;
        }

        return !IsPresent() || All.Where(one => names.Length == 0 || names.Contains(one.Name)).Aggregate(true, (met, one) => run(one) && met);
    }

    /// <summary>Says so where the cases are absent.</summary>
    public static bool IsPresent()
    {
        bool present = Directory.Exists(Path.Combine(Shared, "cases"));
        Console.Write(present ? "" : "SKIPPED: it needs ../shared/cases, seen from the working directory\n");
        return present;
    }

    /// <summary>Has the scorer that comes with the cases judge what is written to a file.</summary>
    public T Judge<T>(string what, Action<TextWriter> write)
    {
        string file = Path.GetTempFileName();
        try
        {
            OutputFile.Write(file, write);
            return JsonSerializer.Deserialize<T>(
                ExternalTool.Run("python3", Path.Combine(Shared, "score.py"), what, Folder, file) ?? throw new InvalidOperationException("python3 could not run the scorer"), JsonSerializerOptions.Web)!;
        }
        finally
        {
            File.Delete(file);
        }
    }

    /// <summary>Backtests the case once, and scores each model's day-ahead forecasts.</summary>
    public Score[] Backtest(Case source, Techniques techniques, ForecastModel[] models, Action<IssuedForecast>? each = null)
    {
        StringWriter[] texts = [.. models.Select(_ => new StringWriter())];
        BacktestWriter[] writers = [.. models.Zip(texts, (model, text) => new BacktestWriter(text, model, leadDay: 1))];
        foreach (IssuedForecast issued in Models.Backtest.Run(source, From, To, CancellationToken.None, techniques).SelectMany(day => day))
        {
            Array.ForEach(writers, writer => writer.Write(issued.Node, issued.Forecast));
            each?.Invoke(issued);
        }

        return [.. texts.Select(text => Judge<Score>("forecast", file => file.Write(text.GetStringBuilder())))];
    }
}

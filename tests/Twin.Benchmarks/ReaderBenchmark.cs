using System.Diagnostics;
using Twin.Formats;

namespace Twin.Benchmarks;

/// <summary>The reader, from a file of simulated measurements to half-hourly MW, beside a bare split and parse of the same lines.</summary>
internal static class ReaderBenchmark
{
    private const int Rows = 2_000_000;
    private const double Target = 1_000_000;

    public static bool Run()
    {
        Console.WriteLine($"{Rows:N0} rows, millions a second\n{"layout",-34} {"reader",8} {"bare",8}");
        return new (string Name, string Header, int Sites, Func<DateTime, int, double, string> Row)[]
        {
            ("one series, ISO times", "time,mw", 1, (time, _, mw) => $"{time:s}Z,{mw:F3}"),
            ("20 series, long", "site,time,mw,quality", 20, (time, site, mw) => $"site-{site},{time:s}Z,{mw:F3},Good"),
            ("day-first dates, decimal commas", "time;mw", 1, (time, _, mw) => $"{time:dd/MM/yyyy HH:mm};{mw:F3}".Replace('.', ',')),
        }.Select(layout => Measure(layout.Name, layout.Header, layout.Sites, layout.Row)).ToArray().All(rate => rate >= Target);
    }

    private static double Measure(string name, string header, int sites, Func<DateTime, int, double, string> row)
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(path, Enumerable.Range(0, Rows).Select(i => row(new DateTime(2000, 1, 1).AddMinutes(5 * (i / sites)), i % sites, 5 + Math.Sin(i / 50.0))).Prepend(header));
            double reader = BestRate(() =>
            {
                var file = new TableFile(path, new ReadOptions(), new ReadLog());
                return SeriesChoice.All(new MeasurementFile(file)).Values.Sum(series => SeriesPower.Of(file, series).Mw.CountKnown());
            });
            double bare = BestRate(() => File.ReadLines(path).Count(line => line.Split(',', ';').Any(cell => double.TryParse(cell, out _))));
            Console.WriteLine($"{name,-34} {reader / 1e6,8:F2} {bare / 1e6,8:F2}");
            return reader;
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static double BestRate(Func<int> read) => Enumerable.Range(0, 3).Max(_ =>
    {
        var timer = Stopwatch.StartNew();
        return read() > 0 ? Rows / timer.Elapsed.TotalSeconds : 0;
    });
}

using Twin.Domain;
using Twin.Formats;
using Twin.Models;

namespace Twin.Benchmarks;

/// <summary>Backtests the real cases against their peers' scores, and checks the bands of unmetered parents and of a week ahead.</summary>
internal static class BacktestBenchmark
{
    private const double TargetSecondsANodeYear = 20;

    private static readonly ForecastModel[] Models = Enum.GetValues<ForecastModel>();

    public static bool Run(string[] cases) => RealCase.RunEach(cases, Run);

    private static bool Run(RealCase real)
    {
        Case source = CaseReader.Read(real.Folder);
        var tallies = new BacktestScores(source, real.From, real.To);
        TimeSpan before = Environment.CpuUsage.TotalTime;
        Score[] scores = real.Backtest(source, Techniques.All, Models, tallies.Enter);
        double seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds / source.Readings.Count * 365 / (real.To.DayNumber - real.From.DayNumber + 1);

        Score best = scores[(int)ForecastModel.Best];
        (double rmae, double pinball) = (best.Rmae / real.PeerRmae, best.Pinball / real.PeerPinball);
        double Coverage(int horizon, Func<Node, bool> which) => tallies.Cards.Where(card => which(card.Node)).Average(card => card.Total(ScoredForecast.Best, horizon).Coverage);
        double[] covered = [best.Cover90, Coverage(7, node => source.Readings.ContainsKey(node.Id)), Coverage(1, node => node.Parent is null), Coverage(7, node => node.Parent is null)];
        Console.WriteLine($"{real.Name}: {seconds:F1} processor seconds for a year of a metered node");
        Array.ForEach(Models, model => Console.WriteLine($"  {model,-10}{scores[(int)model]}"));
        Console.WriteLine($"  best over the best peer: {rmae:F3} / {pinball:F3}; its 90% band covers {covered[1]:P1} at D+7, and at the root {covered[2]:P1} at D+1 and {covered[3]:P1} at D+7");
        return !(rmae > real.Target || pinball > real.Target) && covered.All(share => share is >= 0.87 and <= 0.93) && seconds < TargetSecondsANodeYear;
    }
}

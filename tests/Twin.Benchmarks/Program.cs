using Twin.Benchmarks;

// Each benchmark gets the arguments after its name, and says whether it met its target.
var benchmarks = new Dictionary<string, Func<string[], bool>>
{
    ["reader"] = _ => ReaderBenchmark.Run(),
    ["gam"] = _ => GamBenchmark.Run(),
    ["nodes"] = _ => NodeBenchmark.Run(),
    ["backtests"] = BacktestBenchmark.Run,
    ["techniques"] = TechniqueBenchmark.Run,
    ["new-nodes"] = _ => TechniqueBenchmark.RunNewNodes(),
    ["portfolio"] = _ => PortfolioBenchmark.RunAsync().GetAwaiter().GetResult(),
    ["scenarios"] = _ => ScenarioBenchmark.RunAsync().GetAwaiter().GetResult(),
    ["need"] = _ => NeedBenchmark.Run(),
    ["reserve"] = _ => ReserveBenchmark.Run(),
    ["load"] = LoadBenchmark.Run,
    ["cleaning"] = _ => CleaningBenchmark.Run(),
    ["atlas"] = _ => AtlasBenchmark.Run() & HiddenSolarBenchmark.Run(),
    ["baselines"] = _ => BaselineBenchmark.Run(),
    ["response"] = _ => ResponseBenchmark.Run(),
};

if (args.Length > 0 && !benchmarks.ContainsKey(args[0]))
{
    Console.Error.WriteLine($"'{args[0]}' is not one of {string.Join(", ", benchmarks.Keys)}");
    return 2;
}

bool met = true;
foreach (string name in args.Length > 0 ? [args[0]] : benchmarks.Keys.ToArray())
{
    Console.WriteLine($"== {name}");
    met &= benchmarks[name]([.. args.Skip(1)]);
}

return met ? 0 : 1;

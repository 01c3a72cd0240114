using System.CommandLine;
using Twin.Formats;

namespace Twin.Host;

internal static class ImportCommand
{
    private const string KeyVariable = "TWIN_API_KEY";

    public static Command Create()
    {
        var paths = new Argument<string[]>("PATH") { Description = "Case folders, files of measurements, mappings of signals, networks from SSEN, NGED or CIM, D0036 files, MOSMIX and Open-Meteo weather, and NESO's and Elexon's data.", Arity = ArgumentArity.OneOrMore };
        Option<string> data = CommonOptions.Data(required: false);
        var url = new Option<string>("--url") { Description = "The address of a running twin.", HelpName = "URL" };
        var key = new Option<string>("--key") { Description = $"An admin key for --url. The default is the variable {KeyVariable}.", HelpName = "KEY" };
        var command = new Command("import", "Load files into a stopped or a running twin. All are read and checked before anything is stored.") { paths, data, url, key };
        var tables = new TableOptions(command, [.. ReadOptions.ForMeasurements, .. ReadOptions.ForImports]);
        command.SetAction(async (parsed, cancel) =>
        {
            (string? folder, string? address) = (parsed.GetValue(data), parsed.GetValue(url));
            if (folder is null == address is null)
            {
                throw new InputException("give either --data DIR for a stopped twin or --url URL for a running one");
            }

            ReadOptions options = tables.Read(parsed);
            Import import = new();
            Import Read(Network network, SignalMap signals, IReadOnlySet<string>? units)
            {
                var log = new ReadLog();
                import = new ImportReader(network, signals, options, log) { KnownUnits = units }.Read(parsed.GetRequiredValue(paths));
                TableOptions.Print(log);
                return import;
            }

            IngestCounts counts = folder is not null
                ? await StoppedTwin.ImportAsync(folder, Read, cancel)
                : await RemoteTwin.ImportAsync(address!, parsed.GetValue(key) ?? Environment.GetEnvironmentVariable(KeyVariable), Read, cancel);
            Console.Error.WriteLine(ImportReply.Summarise(import, counts));
        });
        return command;
    }
}

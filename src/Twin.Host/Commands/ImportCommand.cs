using System.CommandLine;

namespace Twin.Host;

internal static class ImportCommand
{
    private const string KeyVariable = "TWIN_API_KEY";

    public static Command Create()
    {
        var paths = new Argument<string[]>("PATH") { Description = "Case folders.", Arity = ArgumentArity.OneOrMore };
        Option<string> data = CommonOptions.Data(required: false);
        var url = new Option<string>("--url") { Description = "The address of a running twin.", HelpName = "URL" };
        var key = new Option<string>("--key") { Description = $"An admin key for --url. The default is the variable {KeyVariable}.", HelpName = "KEY" };
        var command = new Command("import", "Load files into a stopped or a running twin. All are read and checked before anything is stored.") { paths, data, url, key };
        var tables = new TableOptions(command);
        command.SetAction(async (parsed, cancel) =>
        {
            (string? folder, string? address) = (parsed.GetValue(data), parsed.GetValue(url));
            if (folder is null == address is null)
            {
                throw new InputException("give either --data DIR for a stopped twin or --url URL for a running one");
            }

            Case source = Case.Combined([.. parsed.GetRequiredValue(paths).Select(path => tables.ReadCase(parsed, path))]);
            IngestCounts counts = folder is not null
                ? await StoppedTwin.ImportAsync(folder, source, cancel)
                : await RemoteTwin.ImportAsync(address!, parsed.GetValue(key) ?? Environment.GetEnvironmentVariable(KeyVariable), source, cancel);
            Console.Error.WriteLine(
                $"Imported {source.Network.Nodes.Count:N0} nodes and the weather of {source.Weather.DistinctBy(run => run.Site).Count():N0} sites. " +
                $"Readings: {counts.Added:N0} added, {counts.Revised:N0} revised, {counts.Unchanged:N0} already there.");
        });
        return command;
    }
}

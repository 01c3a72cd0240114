using System.CommandLine;
using Twin.Formats;

namespace Twin.Host;

internal static class InitCommand
{
    private const string SettlementFolder = "settlement";

    private static readonly (string Name, string Text)[] Files =
    [
        (FolderFiles.NetworkFile, """
            # Each line below the header is a node. Replace the examples with your own, without the "# ".
            id,kind,parent,name,lat,lon,rating_mw,capacity_mw,fuel,metered,weather
            # cowley,gsp,,Cowley,51.71,-1.19,,,,,
            # rose-hill,primary,cowley,Rose Hill,51.72,-1.22,20,,,,
            # sandford-solar,generator,rose-hill,Sandford solar farm,51.70,-1.23,,5,solar,true,

            """),
        (FolderFiles.SignalsFile, """
            # What each measurement id means. NeRDA's can be proposed for you, on the Feeds screen.
            signal,node,unit,circuit,polarity
            # nerda:MEASUREMENT-ID,rose-hill,MW,T1,
            # THE-13-DIGIT-EXPORT-MPAN,sandford-solar,kWh,,

            """),
        (TwinSettings.FileName, """
            {
              // Every feed is off until it is configured. Give secrets as variables, such as Feeds__Nerda__ApiKey.
              "Feeds": {
                "Nerda": {
                  // "Username": "you@example.com",
                  "AcceptProposals": false,
                  "BackfillDays": 400
                },
                "Settlement": {
                  // "Folder": "settlement",
                  // "Url": "https://settlement.example.com/sites/{site}?from={from}&to={to}",
                  // "Sites": { "sandford-solar": "PSEUDONYM" }
                },

                // Open-Meteo's free service is for non-commercial use only.
                "OpenMeteo": { "Enabled": false },

                // MOSMIX needs a station for each site.
                "Mosmix": { "Enabled": false },
                "WeatherSites": [
                  // { "Name": "brize-norton", "Lat": 51.76, "Lon": -1.58, "Station": "03649" }
                ],

                "Elexon": { "Enabled": false, "UnitData": false },
                "Neso": { "Urls": [] }
              }
            }

            """),
    ];

    public static Command Create()
    {
        var folder = new Argument<string?>("DIR") { Description = "The folder in which the twin will be stored.", Arity = ArgumentArity.ZeroOrOne };
        Option<string> data = CommonOptions.Data(required: false);
        var command = new Command("init", "Write a starting folder: a network file, a mapping and settings. A file that is already there is left alone.") { folder, data };
        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(folder) ?? parsed.GetValue(data) ?? throw new InputException("name the folder to write, as in: twin init my-twin");
            DataFolder.Create(Path.Combine(path, SettlementFolder));
            foreach ((string file, string text) in Files.Select(one => (Path.Combine(path, one.Name), one.Text)))
            {
                Console.Error.WriteLine(File.Exists(file) ? $"Kept {file}" : $"Wrote {file}");
                if (!File.Exists(file))
                {
                    OutputFile.Write(file, writer => writer.Write(text));
                }
            }

            Console.Error.WriteLine($"Next: edit them, then run twin doctor --data {path}");
        });
        return command;
    }
}

using System.CommandLine;

namespace Twin.Host;

internal static class DemoCommand
{
    public static Command Create() => AddTo(new Command("demo", "Serve a simulated Oxfordshire network on loopback, with no set-up and no key."));

    /// <summary>Makes the command run the demo.</summary>
    public static Command AddTo(Command command)
    {
        Option<string> urls = CommonOptions.Urls();
        Option<double> speed = CommonOptions.Speed(byDefault: 360);
        var seed = new Option<int>("--seed") { Description = "The same seed gives the same network and measurements.", HelpName = "N", DefaultValueFactory = _ => 1 };
        Option<HalfHour?> at = CommonOptions.Parsed<HalfHour?>("--at", "TIME", "When the simulated clock starts. The default is now.", required: false, text => HalfHour.Parse(text));
        var noBrowser = new Option<bool>("--no-browser") { Description = "Do not open the page." };
        foreach (Option option in new Option[] { urls, speed, seed, at, noBrowser })
        {
            command.Add(option);
        }

        command.SetAction(async (parsed, cancel) =>
        {
            DirectoryInfo folder = Directory.CreateTempSubdirectory("twin-demo-");
            try
            {
                using var database = new Database(folder.FullName);
                HalfHour start = parsed.GetValue(at) ?? HalfHour.Containing(TimeProvider.System.GetUtcNow());
                Replay replay = await Replay.ResumeAsync(new DemoFeed(parsed.GetValue(seed), start), start, parsed.GetValue(speed), new Settings(database));
                await TwinServer.RunAsync(new ServerPlan(database, parsed.GetValue(urls), replay, IsDemo: true) { OpenBrowser = !parsed.GetValue(noBrowser) }, cancel);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command;
    }
}

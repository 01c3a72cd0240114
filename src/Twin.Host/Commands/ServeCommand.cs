using System.CommandLine;

namespace Twin.Host;

internal static class ServeCommand
{
    public static Command Create()
    {
        Option<string> data = CommonOptions.Data(required: true), urls = CommonOptions.Urls();
        var folder = new Option<string>("--case") { Description = "A case folder to replay.", HelpName = "CASE" };
        Option<HalfHour?> at = CommonOptions.Parsed<HalfHour?>("--at", "TIME", "When the replay starts, such as 2019-07-01T00:00Z. Without a case it only sets the clock.", required: false, text => HalfHour.Parse(text));
        Option<double> speed = CommonOptions.Speed(byDefault: 1);
        var command = new Command("serve", "Serve a stored twin. Every request needs an API key.") { data, urls, folder, at, speed };
        var tables = new TableOptions(command);
        command.SetAction(async (parsed, cancel) =>
        {
            (string? casePath, HalfHour? start) = (parsed.GetValue(folder), parsed.GetValue(at));
            if (start is null && (casePath is not null || parsed.GetResult(speed) is { Implicit: false }))
            {
                throw new InputException("a replay needs both --case and --at");
            }

            IMeasurementFeed? feed = casePath is not null ? new CaseFeed(tables.ReadCase(parsed, casePath)) : start is null ? null : new ClockOnly();
            var settings = new TwinSettings(parsed.GetRequiredValue(data));
            using IDisposable? folderLock = settings.Lock();
            using var database = new Database(settings.Engine());
            if (database.Engine.IsShared && feed is not null && parsed.GetValue(speed) > 0)
            {
                throw new InputException("each silo of a cluster has its own clock, so a replay there needs --speed 0");
            }

            Replay? replay = feed is null ? null : await Replay.ResumeAsync(feed, start!.Value, parsed.GetValue(speed), new Settings(database));
            await TwinServer.RunAsync(new ServerPlan(database, parsed.GetValue(urls), replay, IsDemo: false) { Settings = settings }, cancel);
        });
        return command;
    }
}

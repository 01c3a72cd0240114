using Twin.Domain;
using Twin.Tests;

namespace Twin.Host.Tests;

/// <summary>A small simulated case, 2024-04-01 to 2024-06-20: gsp > primary (metered) > f1, f2, a metered solar farm and an unmetered turbine.</summary>
internal static class SimulatedCase
{
    public const string Start = "2024-06-10T00:00Z";
    public const int Members = 3;

    public static string Write(TempFolder folder)
    {
        folder.Write("case/network.csv", """
            id,kind,parent,name,lat,lon,rating_mw,capacity_mw,fuel,metered,weather
            gsp,gsp,,<b>Test</b> GSP,51.70,-1.20,20,,,,
            primary,primary,gsp,Test primary,51.75,-1.25,10,,,,site
            f1,feeder,primary,Feeder one,51.76,-1.27,4,,,,
            f2,feeder,primary,Feeder two,51.76,-1.23,4,,,,
            farm,generator,primary,Solar farm,51.74,-1.28,,3,solar,true,
            turbine,generator,f2,Turbine,,,,0.5,wind,false,
            """);
        var random = new Random(1);
        List<string> readings = ["node,time,mw,mvar"], weather = ["site,time,issued,temperature_c,irradiance_wm2,wind_ms,member"];
        foreach (HalfHour time in new HalfHourRange(HalfHour.Parse("2024-04-01"), HalfHour.Parse("2024-06-20")).Times)
        {
            double sun = Math.Max(0, -double.CosPi(time.OfUtcDay / 24.0)) * (550 + (250 * Math.Sin(time.UtcDay))), temperature = 12 + (4 * Math.Sin(time.Index / 170.0));
            double Load() => 2.5 - (0.6 * double.CosPi(time.OfUtcDay / 24.0)) - (0.04 * temperature) + (0.1 * random.NextDouble());
            (double f1, double f2, double farm) = (Load(), Load(), sun * 0.0028 * (0.9 + (0.1 * random.NextDouble())));
            readings.AddRange([$"f1,{time},{f1:F3},{0.25 * f1:F3}", $"f2,{time},{f2:F3},", $"farm,{time},{farm:F3},", $"primary,{time},{f1 + f2 + 0.2 - farm:F3},"]);
            for (int lead = 0; lead < 3; lead++)
            {
                string Row(int member) =>
                    $"site,{time},{time.UtcMidnight.PlusDays(-lead)},{temperature + (0.3 * lead) - member:F1},{sun * (1 - (0.05 * (lead + member))):F0},{5 + (3 * Math.Sin(time.Index / 90.0)):F1},";
                weather.AddRange([Row(0), .. Enumerable.Range(1, time.UtcMidnight.PlusDays(-lead) >= HalfHour.Parse(Start) ? Members : 0).Select(member => $"{Row(member)}{member}")]);
            }
        }

        folder.Write("case/readings.csv", string.Join('\n', readings));
        folder.Write("case/weather.csv", string.Join('\n', weather));
        return folder["case"];
    }
}

/// <summary>The simulated case served with its clock held, for the tests of one class to share.</summary>
public sealed class HeldTwin : IAsyncLifetime
{
    private readonly TempFolder folder = new();

    public TwinProcess Twin { get; private set; } = null!;

    public string Data => folder["data"];

    public async ValueTask InitializeAsync() => Twin = await TwinProcess.ServeAsync(Data, "--case", SimulatedCase.Write(folder), "--at", SimulatedCase.Start, "--speed", "0");

    public ValueTask DisposeAsync()
    {
        Twin.Dispose();
        folder.Dispose();
        return ValueTask.CompletedTask;
    }
}

using System.IO.Compression;
using System.Text.Json;
using Twin.Tests;

namespace Twin.Host.Tests;

/// <summary>Each folder in Formats has a backup of simulated data that a release wrote, and the answers that it gave. Never change one; add one with each new format.</summary>
public sealed class StoredFormatTests
{
    private static readonly string Formats = Path.Combine(TestEnvironment.RepositoryRoot, "tests", "Twin.Host.Tests", "Operations", "Formats");

    public static TheoryData<int> Every => [.. Directory.GetDirectories(Formats).Select(folder => int.Parse(Path.GetFileName(folder))).Append(Storage.Migrator.Format).Distinct()];

    [Theory]
    [MemberData(nameof(Every))]
    public async Task What_a_release_stored_gives_its_answers_and_goes_on_forecasting(int format)
    {
        using var folder = new TempFolder();
        string Unzipped(string name)
        {
            using var zipped = new GZipStream(File.OpenRead(Path.Combine(Formats, $"{format}", $"{name}.gz")), CompressionMode.Decompress);
            using FileStream plain = File.Create(folder[name]);
            zipped.CopyTo(plain);
            return folder[name];
        }

        await TwinProcess.SucceedAsync("restore", Unzipped("twin.backup"), "--data", folder["data"]);
        using TwinProcess twin = await TwinProcess.ServeAsync(folder["data"], SteadyIngest.HeldClock);
        foreach (JsonProperty answer in JsonElement.Parse(File.ReadAllText(Unzipped("answers.json"))).EnumerateObject())
        {
            AssertHolds(answer.Value, await twin.GetAsync(answer.Name), answer.Name);
        }

        string before = (await twin.GetAsync("status")).GetProperty("lastRun").GetRawText();
        await twin.CallAsync("POST", "forecast-runs");
        await Eventually.Holds(async () => Assert.NotEqual(before, (await twin.GetAsync("status")).GetProperty("lastRun").GetRawText()));
        Assert.Equal(0, (await twin.GetAsync("status")).GetProperty("lastRun").Number("failedNodes"));
    }

    /// <summary>A later release may add fields.</summary>
    private static void AssertHolds(JsonElement then, JsonElement now, string path)
    {
        Assert.True(then.ValueKind == now.ValueKind, path);
        switch (then.ValueKind)
        {
            case JsonValueKind.Object:
                then.EnumerateObject().ToList().ForEach(field => AssertHolds(field.Value, now.GetProperty(field.Name), $"{path}.{field.Name}"));
                break;
            case JsonValueKind.Array:
                Assert.Equal((path, then.GetArrayLength()), (path, now.GetArrayLength()));
                then.EnumerateArray().Zip(now.EnumerateArray()).ToList().ForEach(pair => AssertHolds(pair.First, pair.Second, path));
                break;
            default:
                Assert.True(then.ValueKind == JsonValueKind.Number ? Math.Abs(then.GetDouble() - now.GetDouble()) < 1e-6 : JsonElement.DeepEquals(then, now), $"{path}: {then} became {now}");
                break;
        }
    }
}

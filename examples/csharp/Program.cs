using Twin.Examples;

if (args is not [var example and ("simulator" or "consumer"), var url, var node])
{
    Console.Error.WriteLine("Usage: simulator|consumer URL NODE, with a key in TWIN_API_KEY");
    return 2;
}

string key = Environment.GetEnvironmentVariable("TWIN_API_KEY") ?? "";
using var twin = new HttpClient { BaseAddress = new Uri($"{url}/api/v1/"), DefaultRequestHeaders = { { "X-Api-Key", key } } };
await (example == "simulator" ? Simulator.RunAsync(twin, $"{url}/hubs/live", key, node) : Consumer.RunAsync(twin, node));
return 0;

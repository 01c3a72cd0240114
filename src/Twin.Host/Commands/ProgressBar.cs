namespace Twin.Host;

/// <summary>One bar on standard error: redrawn in a terminal, and a line for each fifth where it is redirected. Any thread may report.</summary>
internal sealed class ProgressBar(string label)
{
    private const int Width = 30;

    private readonly Lock gate = new();
    private int shown = -1;

    public void Report(double share)
    {
        lock (gate)
        {
            int step = Console.IsErrorRedirected ? 20 : 1, percent = (int)((100 * Math.Clamp(share, 0, 1)) + 1e-9) / step * step;
            if (percent > shown)
            {
                string bar = $"{label,-10} [{new string('#', percent * Width / 100),-Width}] {percent,3}%";
                Console.Error.Write(Console.IsErrorRedirected ? bar + Environment.NewLine : $"\r{bar}{(percent == 100 ? Environment.NewLine : "")}");
                shown = percent;
            }
        }
    }
}

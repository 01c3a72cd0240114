using System.Net;
using System.Net.Sockets;

namespace Twin.Tests;

/// <summary>Loopback ports below those that the system hands out, so that none is taken while a process restarts.</summary>
internal static class SparePorts
{
    private const int First = 15_000, Blocks = 1500, InABlock = 10;

    /// <returns>The first of ten free ones.</returns>
    public static int Block() => Enumerable.Range(0, Blocks).Select(_ => First + (InABlock * Random.Shared.Next(Blocks))).First(port => Enumerable.Range(port, InABlock).All(IsFree));

    private static bool IsFree(int port)
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, port);
            probe.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}

using System.Buffers;
using System.Buffers.Text;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Twin.Host;

/// <summary>Writes a <see cref="ForecastReply"/> directly. It is the most asked-for reply, and the serializer takes ten times as long over its 7,000 numbers.</summary>
internal sealed class ForecastJson(string node, LatestForecast forecast, IEnumerable<string> warnings) : IResult
{
    private const int LongestPoint = 800;
    private const long Billion = 1_000_000_000;

    private static readonly byte[][] QuantileKeys = [.. Quantiles.Names.Select((name, i) => Encoding.ASCII.GetBytes($"{(i == 0 ? ",\"quantiles\":{" : ",")}\"{name}\":"))];

    /// <summary>The digits of 000 to 999, each with a byte to spare.</summary>
    private static readonly uint[] Triples = [.. Enumerable.Range(0, 1000).Select(number => MemoryMarshal.Read<uint>(Encoding.ASCII.GetBytes($"{number:000} ")))];

    /// <summary>As <see cref="Wire.Mw"/> rounds it.</summary>
    /// <returns>How many bytes it took. The next few may have been overwritten.</returns>
    public static int WriteMw(double mw, Span<byte> text)
    {
        if (!(Math.Abs(mw) < Billion))
        {
            return double.IsFinite(mw) && Utf8Formatter.TryFormat(mw, text, out int length) ? length : Write("null"u8, text);
        }

        long scaled = (long)Math.Round(mw * Billion);
        (ulong whole, ulong fraction) = Math.DivRem((ulong)Math.Abs(scaled), Billion);
        (text[0], int at) = ((byte)'-', scaled < 0 ? 1 : 0);
        (text[at], int digits) = ((byte)('0' + whole), 1);
        at += whole < 10 || Utf8Formatter.TryFormat(whole, text[at..], out digits) ? digits : 0;
        if (fraction == 0)
        {
            return at;
        }

        text[at] = (byte)'.';
        MemoryMarshal.Write(text[(at + 1)..], in Triples[(uint)fraction / 1_000_000]);
        MemoryMarshal.Write(text[(at + 4)..], in Triples[(uint)fraction / 1000 % 1000]);
        MemoryMarshal.Write(text[(at + 7)..], in Triples[(uint)fraction % 1000]);
        for (at += 10; text[at - 1] == '0'; at--)
        {
        }

        return at;
    }

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        ForecastSource source = forecast.Source with { Fallbacks = [.. forecast.Source.Fallbacks, .. warnings] };
        byte[] withoutPoints = JsonSerializer.SerializeToUtf8Bytes(new ForecastReply(node, Wire.Time(forecast.Issued), "best", source, []), JsonSerializerOptions.Web);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(withoutPoints.Length + (NodeForecast.Horizon * LongestPoint));
        try
        {
            int length = Write(withoutPoints.AsSpan(..^"]}".Length), buffer);
            length += WritePoints(buffer.AsSpan(length));
            (httpContext.Response.ContentType, httpContext.Response.ContentLength) = ("application/json; charset=utf-8", length);
            await httpContext.Response.Body.WriteAsync(buffer.AsMemory(0, length), httpContext.RequestAborted);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private static int Write(ReadOnlySpan<byte> part, Span<byte> text)
    {
        part.CopyTo(text);
        return part.Length;
    }

    private static int Field(ReadOnlySpan<byte> key, double mw, Span<byte> text) => Write(key, text) + WriteMw(mw, text[key.Length..]);

    private int WritePoints(Span<byte> text)
    {
        (ForecastCurves curves, int at) = (forecast.Curves, 0);
        for (HalfHour time = forecast.Issued; time < forecast.Issued + NodeForecast.Horizon; time++)
        {
            at += Write("{\"time\":\""u8, text[at..]);
            at += time.Start.UtcDateTime.TryFormat(text[at..], out int length, "s", System.Globalization.CultureInfo.InvariantCulture) ? length : 0;
            at += Field("Z\",\"netMw\":"u8, curves.NetAt(time), text[at..]);
            at += Field(",\"underlyingMw\":"u8, curves.Underlying[time], text[at..]);
            at += Field(",\"generationMw\":"u8, curves.Generation[time], text[at..]);
            for (int level = 0; level < QuantileKeys.Length; level++)
            {
                at += Field(QuantileKeys[level], curves.Bands[level][time], text[at..]);
            }

            at += Field("},\"netMvar\":"u8, forecast.Mvar[time], text[at..]);
            at += Field(",\"apparentMva\":"u8, forecast.Mvar.Length == 0 ? double.NaN : double.Hypot(curves.NetAt(time), forecast.Mvar[time]), text[at..]);
            at += Field(",\"remainderMw\":"u8, forecast.Remainder[time], text[at..]);
            at += Write("},"u8, text[at..]);
        }

        return at - 1 + Write("]}"u8, text[(at - 1)..]);
    }
}

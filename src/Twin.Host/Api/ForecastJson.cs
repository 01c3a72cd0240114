using System.Buffers;
using System.Buffers.Binary;
using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;
using System.Text.Json;
using Twin.Models;

namespace Twin.Host;

/// <summary>Writes a <see cref="ForecastReply"/> directly. It is the most asked-for reply, and the serializer takes ten times as long over its 7,000 numbers.</summary>
internal sealed class ForecastJson(string node, LatestForecast forecast, IEnumerable<string> warnings) : IResult
{
    private const int LongestPoint = 800, TimeLength = 30;
    private const long Billion = 1_000_000_000;

    /// <summary>What goes before each number of a point, padded so that one move copies it.</summary>
    private static readonly (Vector256<byte> Text, int Length)[] Keys =
    [
        .. ((string[])[",\"netMw", ",\"underlyingMw", ",\"generationMw", .. Quantiles.Names.Select((name, i) => $"{(i == 0 ? ",\"quantiles\":{" : ",")}\"{name}"), "},\"netMvar", ",\"apparentMva", ",\"remainderMw"])
            .Select(key => (Padded($"{key}\":"), key.Length + 2)),
    ];

    private static readonly uint[] FourDigits = [.. Enumerable.Range(0, 10_000).Select(number => BinaryPrimitives.ReadUInt32LittleEndian(Encoding.ASCII.GetBytes($"{number:0000}")))];

    /// <summary>How each point of the latest issue opens, which is the same for every node.</summary>
    private static Tuple<HalfHour, Vector256<byte>[]>? openings;

    /// <summary>As <see cref="Wire.Mw"/> rounds it.</summary>
    /// <returns>How many bytes it took. The next few may have been overwritten.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int WriteMw(double mw, Span<byte> text)
    {
        if (!(Math.Abs(mw) < Billion))
        {
            return WriteHugeOrMissing(mw, text);
        }

        long scaled = double.ConvertToIntegerNative<long>(Math.Round(mw * Billion));
        (ulong tenths, ulong rest) = Math.DivRem((ulong)(scaled < 0 ? -scaled : scaled), Billion / 10);
        (ulong whole, ulong tenth) = Math.DivRem(tenths, 10);
        int at = scaled < 0 ? 1 : 0;
        text[0] = (byte)'-';
        text[at] = (byte)('0' + whole);
        at += whole < 10 ? 1 : WriteWhole((uint)whole, text[at..]);
        ulong digits = FourDigits[(uint)rest / 10_000] | ((ulong)FourDigits[(uint)rest % 10_000] << 32);
        BinaryPrimitives.WriteUInt16LittleEndian(text[at..], (ushort)('.' | (('0' + tenth) << 8)));
        BinaryPrimitives.WriteUInt64LittleEndian(text[(at + 2)..], digits);
        int trailingZeros = BitOperations.LeadingZeroCount(digits ^ 0x3030_3030_3030_3030) / 8;
        return rest + tenth == 0 ? at : at + 10 - trailingZeros;
    }

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        ForecastSource source = forecast.Source with { Fallbacks = [.. forecast.Source.Fallbacks, .. warnings] };
        byte[] withoutPoints = JsonSerializer.SerializeToUtf8Bytes(new ForecastReply(node, Wire.Time(forecast.Issued), "best", source, []), JsonSerializerOptions.Web);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(withoutPoints.Length + (NodeForecast.Horizon * LongestPoint));
        try
        {
            withoutPoints.CopyTo(buffer, 0);
            int length = withoutPoints.Length - "]}".Length;
            length += WritePoints(buffer.AsSpan(length));
            (httpContext.Response.ContentType, httpContext.Response.ContentLength) = ("application/json; charset=utf-8", length);
            await httpContext.Response.StartAsync(httpContext.RequestAborted);

            // Asking for all the room at once spares the server 40 small buffers.
            buffer.AsSpan(0, length).CopyTo(httpContext.Response.BodyWriter.GetSpan(length));
            httpContext.Response.BodyWriter.Advance(length);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private static Vector256<byte> Padded(string text) => MemoryMarshal.Read<Vector256<byte>>(Encoding.ASCII.GetBytes(text.PadRight(Vector256<byte>.Count)));

    private static int WriteWhole(uint whole, Span<byte> text) => Utf8Formatter.TryFormat(whole, text, out int length) ? length : 0;

    private static int WriteHugeOrMissing(double mw, Span<byte> text) =>
        double.IsFinite(mw) && Utf8Formatter.TryFormat(mw, text, out int length) ? length : "null"u8.TryCopyTo(text) ? 4 : 0;

    private static Vector256<byte>[] OpeningsFrom(HalfHour issued) => (openings is { } known && known.Item1 == issued ? known
        : openings = Tuple.Create(issued, HalfHourRange.Of(issued, NodeForecast.Horizon).Times.Select(time => Padded($"{{\"time\":\"{time.Start.UtcDateTime:s}Z\"")).ToArray())).Item2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int WritePoints(Span<byte> text)
    {
        (ForecastCurves curves, Vector256<byte>[] times, int at) = (forecast.Curves.Expand(), OpeningsFrom(forecast.Issued), 0);
        Series apparent = Series.From(forecast.Mvar.Range, time => double.Hypot(curves.NetAt(time), forecast.Mvar[time]));
        Series[] columns = [curves.Underlying.Minus(curves.Generation), curves.Underlying, curves.Generation, .. Quantiles.Names.Select((_, level) => curves.Bands[level]), forecast.Mvar, apparent, forecast.Remainder];
        (Vector256<byte> Text, int Length)[] keys = Keys;
        for (int point = 0; point < times.Length; point++)
        {
            times[point].CopyTo(text[at..]);
            at += TimeLength;
            for (int column = 0; column < columns.Length; column++)
            {
                keys[column].Text.CopyTo(text[at..]);
                at += keys[column].Length;
                at += WriteMw(columns[column][forecast.Issued + point], text[at..]);
            }

            (text[at++], text[at++]) = ((byte)'}', (byte)',');
        }

        (text[at - 1], text[at]) = ((byte)']', (byte)'}');
        return at + 1;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace Twin.Models;

internal static class VectorKernels
{
    /// <summary>Unchecked, and inlined, because its vectors are short. The order of summing never depends on their address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ref double a, ref double b, int length)
    {
        int lanes = Vector<double>.Count, i = 0;
        Vector<double> even = Vector<double>.Zero, odd = Vector<double>.Zero;
        for (; i + (2 * lanes) <= length; i += 2 * lanes)
        {
            even += Vector.LoadUnsafe(ref a, (nuint)i) * Vector.LoadUnsafe(ref b, (nuint)i);
            odd += Vector.LoadUnsafe(ref a, (nuint)(i + lanes)) * Vector.LoadUnsafe(ref b, (nuint)(i + lanes));
        }

        double sum = Vector.Sum(even + odd);
        for (; i < length; i++)
        {
            sum += Unsafe.Add(ref a, i) * Unsafe.Add(ref b, i);
        }

        return sum;
    }
}

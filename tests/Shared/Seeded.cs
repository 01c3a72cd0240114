namespace Twin.Tests;

/// <summary>Property tests that try the same cases on every run.</summary>
internal static class Seeded
{
    public static void ForAll<T>(this CsCheck.Gen<T> cases, Action<T> property, int count = 300)
    {
        var random = new CsCheck.PCG(1, 20240301);
        for (int i = 0; i < count; i++)
        {
            property(cases.Generate(random, null, out _));
        }
    }
}

namespace Twin.Formats;

/// <summary>The sizes past which a file is refused.</summary>
internal static class Limits
{
    /// <summary>For a file, and for what an archive expands to.</summary>
    public const long Bytes = 4L << 30;

    /// <summary>Measurements compress by 5 to 50 times; an archive that goes far beyond is refused early.</summary>
    public const int ExpansionRatio = 500;

    public const long Rows = 100_000_000;
    public const int Columns = 16_384;
    public const int CimObjects = 5_000_000;

    /// <summary>For JSON and XML.</summary>
    public const int Nesting = 16;
}

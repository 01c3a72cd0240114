namespace Twin.Domain;

/// <summary>Where a half-hour's values came from. The numbers are stored: never change one.</summary>
[Flags]
internal enum Quality
{
    None = 0,

    /// <summary>A meter at or below the node read this half-hour.</summary>
    Measured = 1,

    /// <summary>A metered generator has not reported yet, so its modelled output stands in.</summary>
    Provisional = 2,

    /// <summary>Includes the modelled output of a generator that has no meter.</summary>
    Estimated = 4,

    /// <summary>The net flow is the sum of the node's children.</summary>
    Summed = 8,

    /// <summary>The net flow leaves out a child that has no value.</summary>
    Partial = 16,

    /// <summary>The generation leaves out a generator that has no value.</summary>
    PartialGeneration = 32,

    /// <summary>A reading looks faulty, and stands as it was sent until it has been reviewed.</summary>
    Suspect = 64,

    /// <summary>A faulty reading has been replaced.</summary>
    Repaired = 128,
}

namespace Twin.Models;

/// <summary>A meter's readings, and whatever else is known that helps to judge them.</summary>
internal sealed record CleaningInput(Series Raw, LocalCalendar Calendar)
{
    /// <summary>Its generation is what is known behind the meter. Level is judged on the readings plus that.</summary>
    public Observations Below { get; init; } = Observations.Empty;

    /// <summary>The raw readings of siblings, which tell a transfer from weather.</summary>
    public IEnumerable<Series> Neighbours { get; init; } = [];

    /// <summary>Where they overlap, the later stands.</summary>
    public IReadOnlyList<Ruling> Rulings { get; init; } = [];

    /// <summary>Null for a bare file, which is judged as a load.</summary>
    public Node? Node { get; init; }

    /// <summary>A generator's capacity over time, where it was sent.</summary>
    public Series CapacityMw { get; init; } = Series.Empty;
}

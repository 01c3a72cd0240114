namespace Twin.Domain;

/// <summary>The levels of the network, from the top. The numbers are stored: never change one.</summary>
internal enum NodeKind
{
    System = 0,
    GspGroup = 1,
    Gsp = 2,
    Bsp = 3,
    Primary = 4,
    Transformer = 5,
    Feeder = 6,
    Secondary = 7,
    Generator = 8,
    Portfolio = 9,
}

internal static class NodeKinds
{
    private static readonly string[] Names =
        ["system", "gsp_group", "gsp", "bsp", "primary", "transformer", "feeder", "secondary", "generator", "portfolio"];

    /// <summary>The spelling in files and in the API.</summary>
    public static string Name(this NodeKind kind) => Names[(int)kind];

    /// <exception cref="InputException">The text names no kind.</exception>
    public static NodeKind Parse(string text)
    {
        int index = Array.IndexOf(Names, text.Trim().ToLowerInvariant().Replace(' ', '_').Replace('-', '_'));
        return index >= 0
            ? (NodeKind)index
            : throw new InputException($"kind {InputException.Quote(text)} is not one of {string.Join(", ", Names)}");
    }
}

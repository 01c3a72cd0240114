namespace Twin.Models;

/// <summary>What the best forecast adds to the published method. A benchmark switches them on one by one, to show what each earns.</summary>
[Flags]
internal enum Techniques
{
    None = 0,
    Adaptation = 1,
    Analogue = 2,
    LearnedWeights = 4,
    LearnedBands = 8,
    Switching = 16,
    TestedRefits = 32,
    Boosting = 64,
    Borrowing = 128,
    All = 255,
}

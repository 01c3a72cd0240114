namespace Twin.Grains.Tests;

/// <summary>The tests that write to the most tables, again on the other database.</summary>
public sealed class PortfolioTestsOnPostgres : PortfolioTests
{
    protected override bool IsOnPostgres => true;
}

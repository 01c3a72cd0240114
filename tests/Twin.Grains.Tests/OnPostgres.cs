namespace Twin.Grains.Tests;

// The tests that write to the most tables, again on the other database.
public sealed class PortfolioTestsOnPostgres : PortfolioTests
{
    protected override bool IsOnPostgres => true;
}

public sealed class ScenarioTestsOnPostgres : ScenarioTests
{
    protected override bool IsOnPostgres => true;
}

public sealed class ReserveTestsOnPostgres : ReserveTests
{
    protected override bool IsOnPostgres => true;
}

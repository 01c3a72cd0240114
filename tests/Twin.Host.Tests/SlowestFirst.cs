using Twin.Host.Tests;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(SlowestFirst))]

namespace Twin.Host.Tests;

/// <summary>The tests that mostly wait start first, so that the others can use the processor meanwhile.</summary>
public sealed class SlowestFirst : ITestCollectionOrderer
{
    private static readonly string[] Waiting = [nameof(ControlRoomTests), nameof(ClusterTests), nameof(ConnectedTwinTests), nameof(HeldDemo)];

    public IReadOnlyCollection<TTestCollection> OrderTestCollections<TTestCollection>(IReadOnlyCollection<TTestCollection> testCollections)
        where TTestCollection : ITestCollection =>
        [.. testCollections.OrderBy(collection => (uint)Array.FindIndex(Waiting, collection.TestCollectionDisplayName.Contains))];
}

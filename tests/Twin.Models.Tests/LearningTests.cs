using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

/// <summary>What the live twin relies on to give a backtest's numbers.</summary>
public class LearningTests
{
    public static TheoryData<string> Nodes => ["feeder", "wind", "solar", "hydro", "unmetered"];

    [Theory]
    [MemberData(nameof(Nodes))]
    public void A_stored_state_behaves_like_the_one_in_memory(string name)
    {
        NodeModelState? state = null;
        foreach (int day in (int[])[0, 1, 5, 40])
        {
            ModelRun stored = RunAt(name, Today.PlusDays(day), state is null ? null : NodeModelState.FromBytes(state.ToBytes())), kept = RunAt(name, Today.PlusDays(day), state);
            AssertSame(kept, stored);
            Assert.Equal(kept.Forecast!.ToBytes(), OwnForecast.FromBytes(kept.Forecast.ToBytes()).ToBytes());
            state = kept.State;
        }

        Assert.InRange(state!.ToBytes().Length, 1, 70_000);
    }

    [Theory]
    [MemberData(nameof(Nodes))]
    public void Runs_within_a_day_learn_nothing(string name)
    {
        NodeModelState state = RunAt(name, Today, null).State!;
        Assert.Same(state, RunAt(name, Today, state).State);
        Assert.Same(state, RunAt(name, Today + 47, state).State);
    }

    [Theory]
    [MemberData(nameof(Nodes))]
    public void A_late_first_run_learns_what_one_at_midnight_would(string name)
    {
        NodeModelState? punctual = null, late = null;
        foreach (int day in (int[])[0, 1, 28])
        {
            (punctual, late) = (RunAt(name, Today.PlusDays(day), punctual).State, RunAt(name, Today.PlusDays(day) + 31, late).State);
            Assert.Equal(punctual!.ToBytes(), late!.ToBytes());
        }
    }

    [Theory]
    [MemberData(nameof(Nodes))]
    public void More_history_than_was_asked_for_changes_nothing(string name)
    {
        NodeModelState? state = null;
        foreach (HalfHour issued in (HalfHour[])[Today, Today + 20, Today.PlusDays(1), Today.PlusDays(20) + 3])
        {
            ForecastContext context = Context(NodeNamed(name), issued);
            ModelRun exact = Run(context, ReadingsOf(name).Slice(NodeModel.HistoryNeeded(state, context)), state);
            AssertSame(exact, RunAt(name, issued, state));
            state = exact.State;
        }
    }

    [Theory]
    [InlineData(120, 28)]
    [InlineData(40, 10)]
    [InlineData(5, 1)]
    public void Years_of_history_are_asked_for_only_when_a_refit_is_due(int historyDays, int refitDays)
    {
        Series demand = Demand().Within(Days(-historyDays, 60));
        NodeModelState state = Run(Context(Feeder(), Today), demand).State!;
        ForecastContext early = Context(Feeder(), Today.PlusDays(refitDays) - 1), due = early with { Issued = early.Issued + 1 };
        Assert.InRange(NodeModel.HistoryNeeded(state, early).Length, 1, 60 * HalfHour.PerDay);
        Assert.InRange(NodeModel.HistoryNeeded(state, due).Length, 1000 * HalfHour.PerDay, 1095 * HalfHour.PerDay);
        Assert.Equal(Today, Run(early, demand, state).State!.LastRefit.At);
        Assert.Equal(due.Issued, Run(due, demand, state).State!.LastRefit.At);
    }

    [Fact]
    public void A_state_from_a_later_day_is_not_used() =>
        AssertSame(RunAt("feeder", Today, null), RunAt("feeder", Today, RunAt("feeder", Today.PlusDays(9), null).State));

    [Fact]
    public void Generators_meters_and_infeeds_have_their_own_models()
    {
        var network = new Network([Primary(), Feeder(parent: "primary"), Generator("gas", false, "feeder"), new Node("t1", NodeKind.Transformer, "primary", "T1")]);
        Assert.True(NodeModel.HasOwnModel(network, network["gas"], null, Today));
        Assert.True(NodeModel.HasOwnModel(network, network["primary"], null, Today));
        Assert.True(NodeModel.HasOwnModel(network, network["feeder"], Today - 1, Today));
        Assert.False(NodeModel.HasOwnModel(network, network["feeder"], Today, Today));
        Assert.False(NodeModel.HasOwnModel(network, network["feeder"], null, Today));
    }

    private static Node NodeNamed(string name) => name switch { "feeder" => Feeder(), "unmetered" => Generator("wind", false), _ => Generator(name, true) };

    private static Series ReadingsOf(string name) => name == "feeder" ? Demand() : WindExport();

    private static ModelRun RunAt(string name, HalfHour issued, NodeModelState? state) => Run(Context(NodeNamed(name), issued), ReadingsOf(name), state);

    private static void AssertSame(ModelRun expected, ModelRun actual)
    {
        Assert.Equal(expected.State!.ToBytes(), actual.State!.ToBytes());
        Assert.Equal(expected.Forecast!.ToBytes(), actual.Forecast!.ToBytes());
        Assert.True(expected.StandIn.SameAs(actual.StandIn));
    }
}

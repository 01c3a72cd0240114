using static Twin.Models.Tests.Synthetic;

namespace Twin.Models.Tests;

public class BoostingTests
{
    private const string Parameters = "objective=l2 learning_rate=0.2 num_leaves=12 min_data_in_leaf=10";

    public BoostingTests() => Twin.Tests.TestEnvironment.Require(LightGbm.IsAvailable, "LightGBM cannot load here");

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Trees_learn_an_interaction_and_predict_the_same_once_stored(int seed)
    {
        var random = new Random(seed);
        float[] Rows(int count) => [.. Enumerable.Range(0, 3 * count).Select(_ => (float)random.Next(-5, 6))];
        static double Truth(float[] rows, int row) => rows[3 * row] > 0 ? rows[(3 * row) + 1] : 2;
        float[] seen = Rows(3000), unseen = Rows(300);
        var trees = BoostedTrees.Train(seen, [.. Enumerable.Range(0, 3000).Select(row => (float)Truth(seen, row))], [.. Enumerable.Repeat(1f, 3000)], 80, Parameters);

        double[] predicted = trees.Predict(unseen);
        Assert.All(predicted.Index(), row => Assert.Equal(Truth(unseen, row.Index), row.Item, 0.01));
        Assert.Equal(predicted, BlockEncoding.Decode(BlockEncoding.Encode(0, trees.Write), 0, (reader, _) => BoostedTrees.Read(reader)).Predict(unseen));
    }

    [Fact]
    public void A_constant_target_and_missing_features_give_the_constant()
    {
        var trees = BoostedTrees.Train([.. Enumerable.Range(0, 200).Select(i => i % 3 == 0 ? float.NaN : i)], [.. Enumerable.Repeat(4f, 100)], [.. Enumerable.Repeat(1f, 100)], 10, Parameters);
        Assert.Equal([4, 4], trees.Predict([float.NaN, 1, 7, float.PositiveInfinity]));
    }

    [Fact]
    public void A_booster_joins_the_blend_on_the_day_after_its_training()
    {
        NodeModelState trained = Train(Run(Context(Feeder(), Today), Demand()).State!, Demand());
        Assert.Null(NodeModel.TrainingNeeded(trained, Feeder()));
        Assert.Null(Run(Context(Feeder(), Today + 20), Demand(), trained).State!.Panel.Boosting.Current);

        ModelRun next = Run(Context(Feeder(), Today.PlusDays(1)), Demand(), NodeModelState.FromBytes(trained.ToBytes()));
        Assert.InRange(next.State!.Panel.LastWeights[Leads.DayAhead][(int)Expert.Boosted], 0.2, 0.7);
        Assert.InRange(MeanMiss(next.Curve(ForecastModel.Best), TrueDemand), 0, 0.05);
    }

    [Fact]
    public void A_booster_that_tests_worse_is_not_adopted()
    {
        NodeModelState good = Run(Context(Feeder(), Today.PlusDays(1)), Demand(), Train(Run(Context(Feeder(), Today), Demand()).State!, Demand())).State!;
        NodeModelState challenged = Train(good with { Panel = good.Panel with { Boosting = good.Panel.Boosting with { TriedAt = null } } }, Demand(2, noise: 2));

        Boosting after = Run(Context(Feeder(), Today.PlusDays(2)), Demand(), challenged).State!.Panel.Boosting;
        Assert.Equal((Today, null), (after.Current!.TrainedAt, after.Challenger));
    }

    private static NodeModelState Train(NodeModelState state, Series readings) =>
        NodeModel.Train(state, Context(Feeder(), state.LearnedAt), Measured(readings), Meter(readings), NodeModel.TrainingNeeded(state, Feeder())!.Value);
}

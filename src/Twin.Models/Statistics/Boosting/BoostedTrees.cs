using System.Globalization;
using System.Runtime.CompilerServices;

namespace Twin.Models;

/// <summary>
/// Trees that LightGBM grew, at 8 bytes a leaf. They predict in managed code, so a stored model holds no native memory
/// and runs where the library does not. Immutable.
/// </summary>
internal sealed class BoostedTrees
{
    /// <summary>A child is a signed byte.</summary>
    public const int MostLeaves = 128;

    private readonly float[] usual;
    private readonly double[][] thresholds;
    private readonly int[] firstOfTree;
    private readonly Split[] splits;
    private readonly float[] leaves;

    private BoostedTrees(float[] usual, double[][] thresholds, int[] firstOfTree, Split[] splits, float[] leaves) =>
        (this.usual, this.thresholds, this.firstOfTree, this.splits, this.leaves) = (usual, thresholds, firstOfTree, splits, leaves);

    /// <param name="rows">Row by row, at most 256 features. A missing value is replaced in place by its feature's mean.</param>
    /// <param name="parameters">For <see cref="LightGbm.Train"/>, with at most <see cref="MostLeaves"/> leaves and 255 bins.</param>
    public static BoostedTrees Train(float[] rows, float[] labels, float[] weights, int trees, string parameters)
    {
        int width = rows.Length / labels.Length;
        float[] usual = [.. Enumerable.Range(0, width).Select(feature => MeanOf(rows, feature, width))];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = float.IsFinite(rows[i]) ? rows[i] : usual[i % width];
        }

        return Parse(LightGbm.Train(rows, labels, weights, trees, parameters), usual);
    }

    public static BoostedTrees Read(BinaryReader reader) =>
        new(reader.ReadArray<float>(), reader.ReadList(reader.ReadArray<double>), reader.ReadArray<int>(), reader.ReadArray<Split>(), reader.ReadArray<float>());

    /// <param name="rows">Laid out as for the training.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Predict(ReadOnlySpan<float> rows)
    {
        int width = usual.Length;
        var bins = new byte[rows.Length];
        for (int i = 0; i < bins.Length; i++)
        {
            int found = thresholds[i % width].AsSpan().BinarySearch<double, double>(float.IsFinite(rows[i]) ? rows[i] : usual[i % width]);
            bins[i] = (byte)(found < 0 ? ~found : found);
        }

        // Tree by tree, so that neighbouring rows take the same branches.
        var sums = new double[rows.Length / width];
        foreach (int first in firstOfTree)
        {
            for (int row = 0; row < sums.Length; row++)
            {
                int at = 0;
                do
                {
                    Split split = splits[first + at];
                    at = bins[(row * width) + split.Feature] <= split.Bin ? split.Left : split.Right;
                }
                while (at >= 0);
                sums[row] += leaves[first + ~at];
            }
        }

        return sums;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray<float>(usual);
        writer.WriteList(thresholds, feature => writer.WriteArray<double>(feature));
        writer.WriteArray<int>(firstOfTree);
        writer.WriteArray<Split>(splits);
        writer.WriteArray<float>(leaves);
    }

    private static float MeanOf(float[] rows, int feature, int width)
    {
        double sum = 0, count = 0;
        for (int i = feature; i < rows.Length; i += width)
        {
            (sum, count) = float.IsFinite(rows[i]) ? (sum + rows[i], count + 1) : (sum, count);
        }

        return (float)(sum / Math.Max(1, count));
    }

    private static BoostedTrees Parse(string model, float[] usual)
    {
        ILookup<string, string> lines = model.Split('\n').Select(line => line.Split('=', 2)).Where(pair => pair.Length == 2).ToLookup(pair => pair[0], pair => pair[1]);
        double[][] ByTree(string name) =>
            [.. lines[name].Select(line => Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), number => double.Parse(number, CultureInfo.InvariantCulture)))];
        double[][] features = ByTree("split_feature"), limits = ByTree("threshold"), lefts = ByTree("left_child"), rights = ByTree("right_child"), values = ByTree("leaf_value");
        ILookup<int, double> used = features.SelectMany(tree => tree).Zip(limits.SelectMany(tree => tree)).ToLookup(split => (int)split.First, split => split.Second);
        double[][] thresholds = [.. usual.Select((_, feature) => used[feature].Distinct().Order().ToArray())];

        // Each tree has one split to spare, which leads to its first leaf. A tree of one leaf starts there.
        List<Split> splits = [];
        var firstOfTree = new int[values.Length];
        for (int tree = 0; tree < values.Length; tree++)
        {
            firstOfTree[tree] = splits.Count;
            splits.AddRange(features[tree].Select((feature, i) => checked(new Split(
                (byte)feature, (byte)Array.BinarySearch(thresholds[(int)feature], limits[tree][i]), (sbyte)lefts[tree][i], (sbyte)rights[tree][i]))));
            splits.Add(new Split(0, 0, ~0, ~0));
        }

        return new BoostedTrees(usual, thresholds, firstOfTree, [.. splits], [.. values.SelectMany(tree => tree).Select(value => (float)value)]);
    }

    /// <summary>A negative child is the complement of a leaf's number.</summary>
    private readonly record struct Split(byte Feature, byte Bin, sbyte Left, sbyte Right);
}

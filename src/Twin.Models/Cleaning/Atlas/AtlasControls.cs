namespace Twin.Models;

/// <summary>The half-hourly analysis: stage 1 splits the series into blocks, and the controls of stages 2 and 4 move them.</summary>
internal sealed class AtlasControls
{
    private readonly AtlasDraft draft;
    private readonly AtlasSettings settings;
    private readonly bool isReiteration;
    private readonly List<Block> blocks = [];

    private AtlasControls(AtlasDraft draft, AtlasSettings settings, bool isReiteration) =>
        (this.draft, this.settings, this.isReiteration) = (draft, settings, isReiteration);

    /// <summary>Stages 1 and 2.</summary>
    public static void Apply(AtlasDraft draft, AtlasSettings settings) => new AtlasControls(draft, settings, isReiteration: false).Run();

    /// <summary>Stage 4: new blocks, no control 1, and a wider band.</summary>
    public static void Reiterate(AtlasDraft draft, AtlasSettings settings) => new AtlasControls(draft, settings, isReiteration: true).Run();

    private void Run()
    {
        if (!isReiteration && settings.Runs(AtlasStage.Control1))
        {
            SplitIntoBlocks(DiscardUnusable());
            LiftLowBlocks();
            if (settings.IsReactive)
            {
                DiscardOutOfLimits();
            }

            RemoveSpikes();
        }
        else
        {
            SplitIntoBlocks(discarded: null);
        }

        if (settings.Runs(AtlasStage.Control2))
        {
            ShiftDistantBlocks();
        }

        if (settings.Runs(AtlasStage.Control3))
        {
            CurtailMovedBlocks();
            RemoveSpikes();
        }
    }

    /// <summary>Comes before stage 1, where one wild reading would raise the threshold above every real step.</summary>
    private bool[] DiscardUnusable()
    {
        ReadOnlySpan<double> values = draft.Values;
        var discarded = new bool[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]) || !(settings.IsReactive || settings.Allows(values[i])))
            {
                discarded[i] = true;
                Set(i, 0, double.IsNaN(values[i]) ? AtlasChange.Missing : AtlasChange.OutOfLimits);
            }
        }

        return discarded;
    }

    private void DiscardOutOfLimits()
    {
        ReadOnlySpan<double> values = draft.Values;
        for (int i = 0; i < values.Length; i++)
        {
            if (!settings.Allows(values[i]))
            {
                Set(i, 0, AtlasChange.OutOfLimits);
            }
        }
    }

    /// <summary>A run of discarded or missing readings is always a block of its own.</summary>
    private void SplitIntoBlocks(bool[]? discarded)
    {
        ReadOnlySpan<double> values = draft.Values;
        double threshold = settings.StepDeviations * AtlasMoments.Deviation(values);
        int start = 0;
        for (int i = 1; i < values.Length; i++)
        {
            bool edgeOfGap = discarded is null ? double.IsNaN(values[i]) != double.IsNaN(values[i - 1]) : discarded[i] != discarded[i - 1];
            if (edgeOfGap || Math.Abs(values[i] - values[i - 1]) > threshold)
            {
                blocks.Add(new Block(start, i));
                start = i;
            }
        }

        blocks.Add(new Block(start, values.Length));
    }

    /// <summary>Equations 2 and 3, as a ratio so that they also hold for reactive power whose mean is negative.</summary>
    private void LiftLowBlocks()
    {
        double mean = AtlasMoments.Mean(draft.Values);
        MoveBlocksTo(mean, blockMean => mean != 0 && blockMean / mean < 1 - settings.LiftShare, AtlasChange.Lifted);
    }

    /// <summary>Equations 4 and 5. Scaling reactive power from 0 to 1 comes to measuring its mean from its minimum.</summary>
    private void ShiftDistantBlocks()
    {
        double mean = AtlasMoments.Mean(draft.Values);
        double size = Math.Abs(settings.IsReactive ? mean - AtlasMoments.Extremes(draft.Values).Minimum : mean);
        MoveBlocksTo(mean, blockMean => Math.Abs(mean - blockMean) > settings.ShiftShare * size, AtlasChange.Shifted);
    }

    private void MoveBlocksTo(double mean, Func<double, bool> moves, AtlasChange why)
    {
        ReadOnlySpan<double> values = draft.Values;
        for (int b = 0; b < blocks.Count; b++)
        {
            Block block = blocks[b];
            double blockMean = AtlasMoments.Mean(values[block.Start..block.End]);
            if (moves(blockMean))
            {
                blocks[b] = block with { Moved = true };
                for (int i = block.Start; i < block.End; i++)
                {
                    Set(i, values[i] - blockMean + mean, why);
                }
            }
        }
    }

    /// <summary>Equations 6a and 6b. A band wider than a positive mean ends at zero for active power.</summary>
    private void CurtailMovedBlocks()
    {
        ReadOnlySpan<double> values = draft.Values;
        double mean = AtlasMoments.Mean(values);
        double reach = (isReiteration ? settings.ReiterationBandDeviations : settings.BandDeviations) * AtlasMoments.Deviation(values);
        double low = settings.IsReactive || mean < 0 ? mean - reach : Math.Max(0, mean - reach);
        foreach (Block block in blocks.Where(block => block.Moved))
        {
            for (int i = block.Start; i < block.End; i++)
            {
                Set(i, Math.Clamp(values[i], low, mean + reach), AtlasChange.Curtailed);
            }
        }
    }

    private void RemoveSpikes()
    {
        ReadOnlySpan<double> values = draft.Values;
        double deviation = AtlasMoments.Deviation(values);
        for (int i = 1; i < values.Length - 1; i++)
        {
            if (values[i] > values[i - 1] + deviation && values[i] > values[i + 1] + deviation)
            {
                Set(i, (values[i - 1] + values[i + 1]) / 2, AtlasChange.Spike);
            }
        }
    }

    private void Set(int index, double value, AtlasChange why) => draft.Set(index, value, isReiteration ? AtlasChange.Reiterated : why);

    private readonly record struct Block(int Start, int End, bool Moved = false);
}

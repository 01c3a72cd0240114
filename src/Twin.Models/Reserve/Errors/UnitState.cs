namespace Twin.Models;

/// <summary>A limit as it stood at the lead time, and in real time.</summary>
internal readonly record struct UnitLimit(double AtLead, double RealTime)
{
    public static implicit operator UnitLimit(double unchanged) => new(unchanged, unchanged);

    public static UnitLimit operator -(UnitLimit limit) => new(-limit.AtLead, -limit.RealTime);
}

/// <summary>
/// One dispatchable unit in one half-hour, seen from one lead time, and its reserve errors by Appendix A of the Dynamic
/// Reserve Setting report. All in MW, with export positive. An error that needs a missing value is missing.
/// </summary>
internal readonly record struct UnitState
{
    private const double LevelTolerance = 0.25, LeastCommitment = 0.1, LeastRamp = 1e-3, FailedShare = 0.1, QuickStartMinutes = 20;

    /// <summary>The physical notification: its real-time value is the final one.</summary>
    public UnitLimit Pn { get; init; }

    /// <summary>The final notification, with any acceptances in its place.</summary>
    public double Committed { get; init; }

    public double Metered { get; init; }

    public UnitLimit Mel { get; init; }

    public UnitLimit Mil { get; init; }

    public UnitLimit Sel { get; init; }

    public UnitLimit Sil { get; init; }

    public double NoticeMinutes { get; init; }

    /// <summary><see cref="Ccl"/> in the half-hour before.</summary>
    public double EarlierCcl { get; init; }

    /// <summary><see cref="Dccl"/> in the half-hour before.</summary>
    public double EarlierDccl { get; init; }

    public bool IsTraded { get; init; }

    /// <summary>The committed level, capped by the export limit.</summary>
    public double Ccl => Math.Min(Mel.RealTime, Committed);

    /// <summary>The committed level, capped by the import limit.</summary>
    public double Dccl => Math.Max(Mil.RealTime, Committed);

    /// <summary>The headroom lost since the lead time.</summary>
    public double UpwardError =>
        double.IsNaN(Metered + Committed) ? double.NaN
        : IsTraded || !(Pn.RealTime != 0 || Committed != 0 || Pn.AtLead != 0 || NoticeMinutes <= QuickStartMinutes) ? 0
        : Mel.AtLead > 0 || Mel.RealTime > 0 || Metered > 0 ? ExporterError
        : Pn.RealTime < 0 || Committed < 0 ? ImporterError
        : 0;

    /// <summary>The footroom lost since the lead time, as a negative number. Each branch is the upward error's, with export and import exchanged.</summary>
    public double DownwardError => 0 - (this with
    {
        Pn = -Pn,
        Committed = -Committed,
        Metered = -Metered,
        Mel = -Mil,
        Mil = -Mel,
        Sel = -Sil,
        Sil = -Sel,
        EarlierCcl = -EarlierDccl,
        EarlierDccl = -EarlierCcl,
    }).UpwardError;

    /// <summary>For a generating or bidirectional unit.</summary>
    private double ExporterError
    {
        get
        {
            double lostLimit = Mel.AtLead - Math.Max(Metered, Mel.RealTime), undelivered = Ccl - Metered;
            if (Metered > LevelTolerance && Metered < Sel.RealTime + LevelTolerance)
            {
                bool isSynchronising = Ccl - EarlierCcl > LeastRamp && Ccl < Sel.RealTime;
                return isSynchronising ? undelivered : lostLimit;
            }

            return Ccl > LeastCommitment && undelivered / Ccl > FailedShare ? Mel.AtLead - Metered
                : Ccl > 0 && undelivered > 0 ? Mel.AtLead - (Mel.RealTime - undelivered)
                : lostLimit;
        }
    }

    /// <summary>For a unit that only imports.</summary>
    private double ImporterError =>
        Metered > Sil.RealTime && Dccl - EarlierDccl < -LeastRamp && Dccl > Sil.RealTime ? Dccl - Metered : Sil.AtLead - Math.Max(Metered, Sil.RealTime);
}

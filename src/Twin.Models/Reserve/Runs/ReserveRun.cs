namespace Twin.Models;

internal sealed record LeadReserve(int Lead, SideReserve Positive, SideReserve Negative)
{
    public SideReserve On(ReserveSide side) => side == ReserveSide.Positive ? Positive : Negative;
}

/// <summary>The reserve for some half-hours, as it was set at one time.</summary>
/// <param name="Issued">It knows nothing from after the start of this half-hour.</param>
/// <param name="TrainedUntil">The models learned from errors before this.</param>
/// <param name="Late">The inputs that were due and had not come. A run with any is made again when they do.</param>
/// <param name="Faults">The inputs that were set aside, in plain words.</param>
internal sealed record ReserveRun(HalfHourRange Range, HalfHour Issued, HalfHour TrainedUntil, ErrorParts Parts, string[] Late, string[] Faults, LeadReserve[] Leads)
{
    public const double DefaultLevel = 0.997;

    public bool IsLocal { get; init; }

    public bool HasTrees { get; init; }

    public LeadReserve At(int lead) => Leads.First(one => one.Lead == lead);

    /// <summary>The reserve at the lead time, less that at four hours.</summary>
    public double Contingency(int lead, ReserveSide side, HalfHour time, double level) => At(lead).On(side).At(time, level) - At(LeadTimes.Reference).On(side).At(time, level);

    public string[] UsedParts() => IsLocal ? ["net-flow"] : [.. EnumNames.OfFlags(Parts)];

    public string[] AbsentParts() => IsLocal ? [] : [.. EnumNames.OfFlags(~Parts & ~(Parts.HasFlag(ErrorParts.UnitWind) ? ErrorParts.Wind : 0))];

    /// <summary>Each way in which the run fell short at this risk level, in plain words.</summary>
    public string[] Notes(double level) =>
    [
        .. Leads.SelectMany(lead => new[] { lead.Positive, lead.Negative }).Where(side => side.IsConstant(level)).Select(side => side.Calibrated.Errors).Order().Take(1).Select(errors =>
            errors == 0 ? "There are no past errors, so no reserve can be set."
            : errors < Calibrated.ErrorsNeeded(level) ? $"This is the constant reserve: there are {errors:N0} past errors, and a model at the {level * 100:0.##}% level needs {Calibrated.ErrorsNeeded(level):N0}."
            : "This is the constant reserve: the past errors hardly vary, or are too scattered in time for a model."),
        .. HasTrees ? [] : (string[])["LightGBM cannot be loaded, so the reserve follows the drift alone."],
        .. Late.Select(input => $"The {input} had not come. The run is made again when it does."),
        .. Faults,
    ];
}

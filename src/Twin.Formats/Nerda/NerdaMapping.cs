using Twin.Domain;

namespace Twin.Formats;

/// <summary>A row of a mapping, with the reason for it.</summary>
internal sealed record ProposedSignal(string Signal, string Node, string Unit, string Circuit, string Reason)
{
    public Signal ToSignal() => Domain.Signal.Checked(Signal, Node, Unit, Circuit, null, null, null, null, null, null, null);
}

/// <summary>What NeRDA's measurements seem to be in the network.</summary>
/// <param name="Notes">What was left out, and why.</param>
internal sealed record NerdaMapping(ProposedSignal[] Signals, string[] Notes)
{
    public const string Prefix = "nerda:";

    private const double SamePlaceKm = 0.15, SameNameKm = 5;
    private const int MostNotes = 200;

    /// <summary>A signal's id is the measurement's after <see cref="Prefix"/>. One that serves several quantities may have <c>#</c> and any tag after it.</summary>
    public static string? MeasurementOf(Signal signal) => signal.Id.StartsWith(Prefix, StringComparison.Ordinal) ? signal.Id[Prefix.Length..].Split('#')[0] : null;

    /// <summary>A substation is found by name or else by place, and its feeders and transformers by name. A measurement that two circuits claim goes to neither.</summary>
    public static NerdaMapping Propose(IReadOnlyList<NerdaSite> sites, Network network)
    {
        Node[] substations = [.. network.Nodes.Where(node => node.Kind is NodeKind.Gsp or NodeKind.Bsp or NodeKind.Primary or NodeKind.Secondary)];
        ILookup<string, Node> byName = substations.ToLookup(node => SubstationNames.Place(node.Name));
        List<string> notes = [];
        List<ProposedSignal> signals = [];
        (NerdaSite Site, (Node Node, bool ByName)? Match)[] matched = [.. sites.Select(site => (site, Match(site, byName[SubstationNames.Place(site.Name)], substations)))];
        foreach (IGrouping<Node, (NerdaSite Site, bool ByName)> claims in matched.Where(one => one.Match is not null).GroupBy(one => one.Match!.Value.Node, one => (one.Site, one.Match!.Value.ByName)))
        {
            (NerdaSite site, bool isByName) = claims.MaxBy(claim => (claim.ByName, SubstationNames.Slug(claim.Site.Name) == SubstationNames.Slug(claims.Key.Name)));
            notes.AddRange(site.WithoutId > 0 ? [$"{site.WithoutId} of the measurements at {InputException.Quote(site.Name)} have no id"] : []);
            foreach (NerdaCircuit circuit in site.Circuits)
            {
                Node? node = NodeOf(circuit, claims.Key, network);
                NerdaMeasurement[] useful = Useful(circuit);
                string where = $"{InputException.Quote(circuit.Names[0])} at {InputException.Quote(site.Name)}";
                notes.AddRange(node is null ? [$"the line {where} matches no feeder"] : useful.Length == 0 ? [$"{where} has no power, nor a current with a voltage"] : []);
                signals.AddRange(node is null ? [] : useful.Select(measurement => new ProposedSignal(
                    $"{Prefix}{measurement.Id}{(measurement.Quantity == Quantity.ActivePower ? "" : $"#{EnumNames.Of(measurement.Quantity)}")}", node.Id, measurement.Unit,
                    SubstationNames.Slug(string.Join(' ', circuit.Names)), $"{where}, found by {(isByName ? "name" : "place")}")));
            }
        }

        // One voltage serves a whole busbar, but one flow counted twice would be wrong.
        HashSet<string> shared = [.. signals.Where(signal => Unit.Parse(signal.Unit).Quantity != Quantity.Voltage).CountBy(signal => signal.Signal).Where(id => id.Value > 1).Select(id => id.Key)];
        notes.AddRange(shared.Select(id => $"{InputException.Quote(id)} is listed for more than one circuit, so none of their nodes is mapped"));
        notes.AddRange(substations.Except(matched.Select(one => one.Match?.Node)).Select(node => $"'{node!.Id}' matches no substation"));
        HashSet<string> doubtful = [.. signals.Where(signal => shared.Contains(signal.Signal)).Select(signal => signal.Node)];
        return new NerdaMapping([.. signals.Where(signal => !doubtful.Contains(signal.Node))], [.. notes.Take(MostNotes), .. notes.Count > MostNotes ? [$"and {notes.Count - MostNotes:N0} more"] : Array.Empty<string>()]);
    }

    private static (Node, bool ByName)? Match(NerdaSite site, IEnumerable<Node> sameName, Node[] all)
    {
        double Km(Node node) => site.Place is { } here && node.Location is { } there ? here.KmTo(there) : double.NaN;
        Node[] named = [.. sameName.Where(node => !(Km(node) > SameNameKm))];
        return (named.Length > 1 ? Array.FindAll(named, node => SubstationNames.Slug(node.Name) == SubstationNames.Slug(site.Name)) : named) is [var only] ? (only, true)
            : Array.FindAll(all, node => Km(node) <= SamePlaceKm) is [var near] ? (near, false)
            : null;
    }

    /// <summary>A transformer that is no node of its own is a circuit of its substation.</summary>
    private static Node? NodeOf(NerdaCircuit circuit, Node substation, Network network)
    {
        string[] names = Array.ConvertAll(circuit.Names, SubstationNames.Slug);
        bool IsNamed(Node child) => names.Any(name => new[] { child.Name, child.Id }.Select(SubstationNames.Slug).Any(own => own == name || own.EndsWith($"-{name}", StringComparison.Ordinal)));
        return network.ChildrenOf(substation.Id).Where(child => child.Kind == (circuit.IsTransformer ? NodeKind.Transformer : NodeKind.Feeder) && IsNamed(child)).ToArray() is [var only] ? only
            : circuit.IsTransformer ? substation : null;
    }

    /// <summary>The first of each quantity, as far as they give active power.</summary>
    private static NerdaMeasurement[] Useful(NerdaCircuit circuit)
    {
        var first = circuit.Measurements.DistinctBy(measurement => measurement.Quantity).ToDictionary(measurement => measurement.Quantity);
        Quantity[] wanted = first.ContainsKey(Quantity.ActivePower) ? [Quantity.ActivePower, Quantity.ReactivePower]
            : first.ContainsKey(Quantity.Current) && first.ContainsKey(Quantity.Voltage) ? [Quantity.Current, Quantity.Voltage, Quantity.ReactivePower] : [];
        return [.. wanted.Select(first.GetValueOrDefault).OfType<NerdaMeasurement>()];
    }
}

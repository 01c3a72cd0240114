using Twin.Domain;

namespace Twin.Formats;

/// <summary>Gives each series of a file to its node: by <c>--node</c>, by a mapped measurement id, or by the node's own id or name.</summary>
internal sealed class MeasurementImport(MeasurementFile measurements, Network network, SignalMap map)
{
    private readonly TableFile file = measurements.File;

    /// <exception cref="InputException">A series belongs to no node.</exception>
    public void AddTo(Import import)
    {
        if (file.Options.Node is { } id)
        {
            AddReadings(import, network.NodeForReadings(id), SeriesChoice.One(measurements));
        }
        else if (measurements.Signals.Any(signal => MappedId(signal) is not null))
        {
            AddSamples(import);
        }
        else
        {
            foreach ((string name, FileSignal[] series) in SeriesChoice.All(measurements))
            {
                if (NodeFor(name, series) is { } node)
                {
                    AddReadings(import, network.NodeForReadings(node.Id), series);
                }
                else
                {
                    Refuse(name.Length == 0
                        ? "the file does not say which node it is for; give --node"
                        : $"the series {InputException.Quote(name)} is neither a node nor a mapped signal; give --node, or import a mapping");
                }
            }
        }
    }

    private static IEnumerable<string> Names(FileSignal signal) => [signal.Name.ToString(), .. signal.Name.Parts.SelectMany(part => part.Split(" / ").Prepend(part)), signal.Column];

    private string? MappedId(FileSignal signal) => Names(signal).FirstOrDefault(name => map.WithId(name).Any());

    private Node? NodeFor(string name, FileSignal[] series) =>
        series.SelectMany(Names).Prepend(name).Select(network.Find).FirstOrDefault(node => node is not null)
        ?? (network.Nodes.Where(node => name.Length > 0 && (Table.Key(node.Id) == Table.Key(name) || Table.Key(node.Name) == Table.Key(name))).ToArray() is [var only] ? only : null);

    private void AddSamples(Import import)
    {
        foreach (IGrouping<string?, FileSignal> signal in measurements.Signals.GroupBy(MappedId))
        {
            if (signal.Key is null)
            {
                Refuse($"no mapping has {SeriesChoice.List(signal.Select(one => one.Name.Parts.Any() ? one.Name.ToString() : one.Column))}");
                continue;
            }

            // Settlement sends a meter's import beside its export, and only the export is a generator's output.
            FileSignal[] wanted = signal.Any(one => SeriesChoice.IsExport(one.Name.Variant)) ? [.. signal.Where(one => SeriesChoice.IsExport(one.Name.Variant))] : [.. signal];
            if (wanted is not [var source])
            {
                throw file.Fault($"signal '{signal.Key}' has several columns or kinds of value; a mapped signal has one");
            }

            if (source.Name.Variant.Length > 0 && Table.Key(source.Name.Variant) is "ai" or "import" && map.WithId(signal.Key).All(mapped => network.Find(mapped.Node)?.IsGenerator == true))
            {
                file.Log.Note(file.Path, $"signal '{signal.Key}' has only import, which is not a generator's output, and is left out");
                continue;
            }

            import.Samples[signal.Key] = [.. import.Samples.GetValueOrDefault(signal.Key, []), .. source.Samples];
        }
    }

    private void AddReadings(Import import, Node node, FileSignal[] series)
    {
        MeterHistory readings = SeriesPower.Of(file, series, node.IsGenerator);
        if (readings.Readings().FirstOrDefault(reading => Math.Abs(reading.Mw) > Reading.LargestMw || Math.Abs(reading.Mvar) > Reading.LargestMw) is { Time.Index: > 0 } wild)
        {
            throw file.Fault($"the reading of '{node.Id}' at {wild.Time} is beyond the limit of ±{Reading.LargestMw:N0} MW");
        }

        import.AddReadings(node.Id, readings);
        if (node.WarningAboutReadings is { } warning)
        {
            file.Log.Note(file.Path, warning);
        }
    }

    private void Refuse(string cause) => file.Log.Skip(file.Options.SkipBadRows ? file.Fault(cause).Message : throw file.Fault(cause));
}

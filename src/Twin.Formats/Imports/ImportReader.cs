using Twin.Domain;

namespace Twin.Formats;

/// <summary>Recognises each of a user's files by its content, and reads them all against the twin that they are for.</summary>
internal sealed class ImportReader(Network network, SignalMap signals, ReadOptions options, ReadLog log)
{
    private readonly Import import = new();

    /// <summary>The ids of the twin's units, so that a reading for any other is refused by its line. Null leaves that to the twin.</summary>
    public IReadOnlySet<string>? KnownUnits { get; init; }

    /// <summary>Networks are read first, then mappings, then the rest, so the order of the paths does not matter.</summary>
    /// <exception cref="InputException">Any file is refused.</exception>
    public Import Read(IReadOnlyList<string> paths)
    {
        List<string> files = [.. paths.Where(path => !Directory.Exists(path))];
        string[] TakeFiles(Predicate<string> recognises)
        {
            string[] found = [.. files.FindAll(recognises)];
            files.RemoveAll(found.Contains);
            return found;
        }

        string[] mosmix = TakeFiles(Mosmix.Recognises), flows = TakeFiles(DtcFlow.Recognises), cim = TakeFiles(CimModel.Recognises), json = TakeFiles(JsonFile.Recognises);
        List<TableFile> tables = files.ConvertAll(path => new TableFile(path, options, log));
        TableFile[] Take(Func<TableFile, bool> recognises)
        {
            TableFile[] found = [.. tables.Where(recognises)];
            tables.RemoveAll(found.Contains);
            return found;
        }

        foreach (string folder in paths.Where(Directory.Exists))
        {
            AddCase(CaseReader.Read(folder, options, log));
        }

        TableFile[] registers = Take(NgedRegister.Recognises), locations = Take(NgedLocations.Recognises);
        if (registers.Length == 0 && locations is [var alone, ..])
        {
            throw alone.Fault("a list of locations has no parents; give NGED's capacity register with it");
        }

        Array.ForEach(registers, file => AddPublished(new NgedRegister(new NgedLocations(locations)).Read(file)));
        Array.ForEach(Take(SsenHeadroom.Recognises), file => AddPublished(SsenHeadroom.Read(file)));
        if (cim.Length > 0)
        {
            AddPublished(CimNetwork.Read(cim, log));
        }

        Array.ForEach(Take(file => file.HasColumns("id", "kind", "parent")), file => AddNodes(NetworkTable.Read(file, network)));
        Array.ForEach(Take(SignalMapTable.Recognises), AddMapping);
        Array.ForEach(json, AddJson);
        Array.ForEach(mosmix, path => import.Weather.AddRange(new WeatherImport(network, options, log).ToRuns(path, Mosmix.Read(path))));
        AddSettlement(flows);

        // One of NESO's columns can still be read as a series of measurements, by name or through a mapping.
        bool IsMeasurements(TableFile file) => NesoDemand.Recognises(file) && (options.Series is not null || file.Sample[0].Cells.Any(name => signals.WithId(name).Any()));
        Array.ForEach(Take(file => NesoDemand.Recognises(file) && !IsMeasurements(file)), file => NesoDemand.AddTo(import, file, network));
        Array.ForEach(Take(file => SystemFiles.Recognises(file) && !IsMeasurements(file)), file => AddSystem(SystemFiles.Read(file)));
        Array.ForEach(Take(WeatherTable.Recognises), file => import.Weather.AddRange(WeatherTable.Read(file)));
        Array.ForEach(Take(UnitsTable.Recognises), file => AddFlex(FlexData.Empty with { Units = UnitsTable.Read(file, network, isWhole: false) }));
        Array.ForEach(Take(EventsTable.Recognises), file => AddFlex(FlexData.Empty with { Events = EventsTable.Read(file, network) }));
        Array.ForEach(Take(MetersTable.Recognises), file => AddFlex(FlexData.Empty with { Meters = MetersTable.Read(file, KnownUnits?.Concat(import.Flex.Units.Select(unit => unit.Id)).ToHashSet()) }));
        tables.ForEach(file => new MeasurementImport(new MeasurementFile(file), network, signals).AddTo(import));
        if (!import.System.IsEmpty && !network.Nodes.Any(node => node.Kind == NodeKind.System))
        {
            log.Note("network", "there is no node of kind system, so the system's data is kept but sets no reserve");
        }

        return import;
    }

    private void AddFlex(FlexData data) => import.Flex = import.Flex.With(data);

    private void AddSystem(SystemData data) => import.System = import.System.With(data);

    private void AddJson(string path)
    {
        (List<PlacedWeather>? weather, SystemData? system) = JsonFile.Read<(List<PlacedWeather>?, SystemData?)>(path, root =>
            OpenMeteo.Recognises(root) ? (OpenMeteo.Read(root), null)
            : ElexonJson.Recognises(root) ? (null, ElexonJson.Read(root))
            : throw new InputException("the JSON is not Open-Meteo's weather, one of Elexon's datasets or its list of units"));
        if (system is not null)
        {
            AddSystem(system);
        }

        import.Weather.AddRange(weather is null ? [] : new WeatherImport(network, options, log).ToRuns(path, weather));
    }

    private void AddSettlement(string[] paths)
    {
        DtcFlow[] flows = Array.ConvertAll(paths, path => DtcFlow.Read(path, options.TimeZone is { } zone ? new LocalCalendar(zone.Id) : null));
        foreach ((string path, DtcFlow flow) in paths.Zip(flows))
        {
            string[] meters = [.. flow.Samples.Keys.Select(id => id.Split(':')[0]).Distinct()];
            int mapped = flow.Samples.Keys.Where(id => signals.WithId(id).Any()).DistinctBy(id => id.Split(':')[0]).Count();
            log.Note(path, mapped > 0 ? $"{mapped} of its {meters.Length} meters are mapped" : throw new FileException($"{path}: none of its {meters.Length} meters is mapped; map each one's number to its generator, in kWh"));
            if (options.TimeZone is null)
            {
                log.Assume(path, "its days start at 00:00 UTC", "--time-zone");
            }
        }

        foreach ((string signal, SignalSample[] samples) in DtcFlow.Mapped(flows, signals))
        {
            import.Samples[signal] = samples;
        }
    }

    private void AddCase(Case source)
    {
        AddSystem(source.System);
        AddFlex(source.Flex);

        // A case of nothing but the system's data belongs to the system node that the twin already has.
        AddNodes(source.Network.Nodes is [{ Kind: NodeKind.System }] && source.Readings.Count == 0 && network.Nodes.Any(node => node.Kind == NodeKind.System) ? [] : source.Network.Nodes);
        import.Calendar = source.StatedCalendar ?? import.Calendar;
        import.Weather.AddRange(source.Weather);
        foreach ((string node, MeterHistory readings) in source.Readings)
        {
            import.AddReadings(node, readings);
        }
    }

    /// <summary>A publisher knows nothing of weather sites, meters or what is above its roots, so a later edition keeps what the user has set.</summary>
    private void AddPublished(Network published) =>
        AddNodes([.. (options.Only is { } name ? SubstationNames.Only(published, name) : published.Nodes).Select(node => network.Find(node.Id) is not { } known ? node : node with
        {
            Parent = node.Parent ?? known.Parent,
            Location = node.Location ?? known.Location,
            RatingMw = node.RatingMw ?? known.RatingMw,
            WeatherSite = known.WeatherSite,
            Metered = known.Metered,
            Commissioned = known.Commissioned,
            LoadFactor = known.LoadFactor,
        })]);

    private void AddNodes(IReadOnlyList<Node> nodes)
    {
        network = network.With(nodes);
        foreach (Node node in nodes)
        {
            import.Nodes[node.Id] = node;
        }
    }

    private void AddMapping(TableFile file)
    {
        List<Signal> mapped = SignalMapTable.Read(file, network);
        try
        {
            signals = signals.With(mapped);
        }
        catch (InputException e)
        {
            throw file.Fault(e.Message);
        }

        import.Signals.RemoveAll(earlier => mapped.Exists(signal => signal.Id == earlier.Id));
        import.Signals.AddRange(mapped);
    }
}

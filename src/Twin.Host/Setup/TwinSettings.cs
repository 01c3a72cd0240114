using System.Text.Json;

namespace Twin.Host;

/// <summary>A twin's settings: the program's defaults, then <c>settings.json</c> in its folder, then the environment.</summary>
internal sealed class TwinSettings
{
    public const string FileName = "settings.json";

    private readonly List<string> unknown = [];
    private readonly PostgresEngine? postgres;

    /// <param name="folder">Null where the twin has no folder of its own, as the demo has not.</param>
    /// <exception cref="InputException">A setting cannot be read or is out of range.</exception>
    public TwinSettings(string? folder)
    {
        Folder = folder;
        IConfigurationBuilder sources = new ConfigurationBuilder().AddJsonFile(Path.Combine(AppContext.BaseDirectory, "appsettings.json"), optional: true);
        try
        {
            Configuration = (folder is not null && File.Exists(PathOf(FileName)) ? sources.AddJsonStream(new MemoryStream(Formats.JsonFile.Utf8(PathOf(FileName)))) : sources).AddEnvironmentVariables().Build();
        }
        catch (Exception e) when (e is JsonException or FormatException)
        {
            throw new InputException($"{PathOf(FileName)}{(e is JsonException json ? $", line {json.LineNumber + 1}: it is not valid JSON" : $": {e.Message}")}", e);
        }

        Twin = Read<TwinOptions>(TwinOptions.Section);
        Security = Read<SecuritySettings>(SecuritySettings.Section);
        (Feeds, Cluster) = folder is null ? (new(), new()) : (Read<FeedSettings>(FeedSettings.Section), Read<ClusterSettings>(ClusterSettings.Section));
        postgres = Cluster.Postgres is { Length: > 0 } connection ? new PostgresEngine(connection) : null;
    }

    public string? Folder { get; }

    public IConfiguration Configuration { get; }

    public TwinOptions Twin { get; }

    public FeedSettings Feeds { get; }

    public SecuritySettings Security { get; }

    public ClusterSettings Cluster { get; }

    /// <summary>The paths of settings that nothing reads.</summary>
    public IReadOnlyList<string> Unknown => unknown;

    public IEnumerable<string> Secrets => Feeds.Secrets.Concat(new[] { postgres?.Password, Security.CertificatePassword }.OfType<string>());

    public bool HasDatabase => postgres is not null || File.Exists(PathOf(Database.FileName));

    /// <summary>PostgreSQL where the settings name it, and otherwise the file in the folder, which is made if need be.</summary>
    public Engine Engine() => (Engine?)postgres ?? new SqliteEngine(Path.Combine(DataFolder.Create(Folder!), Database.FileName));

    /// <exception cref="InputException">There is no twin yet.</exception>
    public Engine StoredEngine() => HasDatabase ? Engine() : throw new InputException($"{Folder} holds no twin");

    /// <summary>Keeps other processes out of the folder. The silos of a cluster store nothing in it, and may share one.</summary>
    public IDisposable? Lock() => postgres is null ? DataFolder.Lock(Folder!) : null;

    /// <summary>A path in the settings starts from the twin's folder.</summary>
    public string PathOf(string path) => Path.Combine(Folder ?? "", path);

    private T Read<T>(string name)
        where T : new()
    {
        IConfigurationSection section = Configuration.GetSection(name);
        unknown.AddRange(SettingRules.Unknown(section, typeof(T)));
        try
        {
            T settings = section.Get<T>() ?? new T();
            return SettingRules.Faults(settings, name).FirstOrDefault() is { } fault ? throw new InputException($"the settings are not valid: {fault}") : settings;
        }
        catch (InvalidOperationException e)
        {
            throw new InputException($"the settings are not valid: {e.Message}", e);
        }
    }
}

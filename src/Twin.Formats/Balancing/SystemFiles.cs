using Twin.Domain;

namespace Twin.Formats;

/// <summary>Recognises each kind of file from which a reserve is set.</summary>
internal static class SystemFiles
{
    public static bool Recognises(TableFile file) => ReaderOf(file) is not null;

    /// <exception cref="InputException">It is none of them, or is refused.</exception>
    public static SystemData Read(TableFile file) => (ReaderOf(file) ?? SystemTable.Read)(file);

    /// <exception cref="InputException">It is none of them, or is refused.</exception>
    public static SystemData Read(string path, ReadOptions options, ReadLog log) =>
        JsonFile.Recognises(path) ? JsonFile.Read(path, root => ElexonJson.Read(root)) : Read(new TableFile(path, options, log));

    private static Func<TableFile, SystemData>? ReaderOf(TableFile file) =>
        PhysicalDataFile.Recognises(file) ? PhysicalDataFile.Read
        : UnitDataTable.Recognises(file) ? UnitDataTable.Read
        : NesoDemand.Recognises(file) ? NesoDemand.Read
        : SystemTable.Recognises(file) ? SystemTable.Read
        : null;
}

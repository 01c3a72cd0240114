using Orleans.Storage;
using Twin.Storage;

namespace Twin.Grains;

/// <summary>Makes Orleans' state writes take turns with the history's, since SQLite has one writer at a time.</summary>
internal sealed class OneWriterGrainStorage(IGrainStorage inner, Database database) : IGrainStorage
{
    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => inner.ReadStateAsync(stateName, AsText(grainId), grainState);

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        database.WriteAloneAsync(() => inner.WriteStateAsync(stateName, AsText(grainId), grainState));

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        database.WriteAloneAsync(() => inner.ClearStateAsync(stateName, AsText(grainId), grainState));

    /// <summary>The ADO.NET provider takes any key that reads as hexadecimal for a number, so "f1", "F1" and "0f1" would share a row.</summary>
    private static GrainId AsText(GrainId id) => GrainId.Create(id.Type, IdSpan.Create($"#{id.Key}"));
}
